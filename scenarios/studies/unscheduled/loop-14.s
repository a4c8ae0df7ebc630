	.file	"loop-14.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	fill, @function
fill:
	lui	a6,%hi(seed)
	lw	a7,%lo(seed)(a6)
	lui	a4,%hi(.LC0)
	fld	fa5,%lo(.LC0)(a4)
	fmul.d	fa0,fa0,fa5
	slli	a1,a1,3
	add	t0,a0,a1
	li	a2,1662976
	addi	t1,a2,1549
	li	a3,1013903360
	addi	t2,a3,863
.L2:
	mul	a5,a7,t1
	add	a7,a5,t2
	srli	t3,a7,12
	fcvt.d.w	ft0,t3
	fmul.d	ft1,ft0,fa0
	fsd	ft1,0(a0)
	addi	a0,a0,8
	bne	t0,a0,.L2
	sw	a7,%lo(seed)(a6)
	ret
	.size	fill, .-fill
	.align	2
	.type	kernel, @function
kernel:
	addi	sp,sp,-16
	fsd	fa0,8(sp)
	fmv.d	fa2,fa0
	lui	a1,%hi(.LANCHOR0)
	addi	a1,a1,%lo(.LANCHOR0)
	addi	a3,a1,800
	addi	a4,a1,1600
	lui	a2,%hi(.LANCHOR1)
	addi	t0,a2,%lo(.LANCHOR1)
	addi	a6,t0,-1696
	addi	a7,t0,-896
	addi	a0,t0,-96
	mv	t6,a0
	mv	t5,a7
	mv	t4,a6
	mv	t3,a4
	mv	t1,a3
.L6:
	fld	fa5,0(a1)
	fcvt.w.d a5,fa5,rtz
	sw	zero,0(t1)
	sw	zero,4(t1)
	sw	zero,0(t3)
	sw	zero,4(t3)
	fcvt.d.w	ft0,a5
	fsd	ft0,0(t4)
	slli	t2,a5,3
	add	a2,t0,t2
	fld	ft1,704(a2)
	fsd	ft1,0(t5)
	fld	ft2,1216(a2)
	fsd	ft2,0(t6)
	addi	a1,a1,8
	addi	t1,t1,8
	addi	t3,t3,8
	addi	t4,t4,8
	addi	t5,t5,8
	addi	t6,t6,8
	bne	a1,a3,.L6
	addi	a2,t0,1728
	lui	t0,%hi(.LANCHOR2)
	addi	t2,t0,%lo(.LANCHOR2)
	addi	a1,t2,-1568
	addi	t4,a4,800
	mv	t3,a1
	mv	t1,a2
.L7:
	fld	ft3,0(a3)
	fld	fa4,0(a6)
	fsub.d	ft4,ft3,fa4
	fld	fa3,0(a0)
	fmul.d	ft5,ft4,fa3
	fld	ft6,0(a7)
	fadd.d	ft7,ft5,ft6
	fld	fa0,0(a4)
	fadd.d	fa1,ft7,fa0
	fsd	fa1,0(a4)
	fadd.d	fa6,ft3,fa1
	fadd.d	fa7,fa6,fa2
	fcvt.w.d a5,fa7,rtz
	fcvt.d.w	ft8,a5
	fsub.d	ft9,fa7,ft8
	fsd	ft9,0(t1)
	andi	t5,a5,63
	sw	t5,0(t3)
	fcvt.d.w	ft10,t5
	fadd.d	ft11,ft10,ft9
	fsd	ft11,0(a3)
	addi	a4,a4,8
	addi	a7,a7,8
	addi	a3,a3,8
	addi	a6,a6,8
	addi	a0,a0,8
	addi	t1,t1,8
	addi	t3,t3,4
	bne	a4,t4,.L7
	addi	t6,a1,400
	lui	t0,%hi(.LC1)
	fld	fa2,%lo(.LC1)(t0)
.L8:
	lw	t4,0(a1)
	fld	ft0,0(a2)
	slli	a5,t4,3
	add	t5,t2,a5
	fsub.d	ft1,fa2,ft0
	fld	fa5,-1168(t5)
	fadd.d	ft2,fa5,ft1
	fsd	ft2,-1168(t5)
	addi	a4,t4,1
	slli	a7,a4,3
	add	a3,t2,a7
	fld	ft3,-1168(a3)
	fadd.d	fa4,ft3,ft0
	fsd	fa4,-1168(a3)
	addi	a1,a1,4
	addi	a2,a2,8
	bne	t6,a1,.L8
	addi	sp,sp,16
	jr	ra
	.size	kernel, .-kernel
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	addi	sp,sp,-32
	sw	ra,28(sp)
	sw	s0,24(sp)
	sw	s1,20(sp)
	fsd	fs0,8(sp)
	fsd	fs1,0(sp)
	lui	a5,%hi(.LC3)
	fld	fs0,%lo(.LC3)(a5)
	lui	s1,%hi(.LANCHOR0)
	fmv.d	fa0,fs0
	li	a1,100
	addi	a0,s1,%lo(.LANCHOR0)
	call	fill
	lui	t0,%hi(.LC1)
	fld	fs1,%lo(.LC1)(t0)
	lui	s0,%hi(.LANCHOR1)
	addi	s0,s0,%lo(.LANCHOR1)
	fmv.d	fa0,fs1
	li	a1,64
	addi	a0,s0,704
	call	fill
	fmv.d	fa0,fs1
	li	a1,64
	addi	a0,s0,1216
	call	fill
	li	s0,15
.L14:
	fmv.d	fa0,fs0
	call	kernel
	addi	s0,s0,-1
	bne	s0,zero,.L14
	addi	a4,s1,%lo(.LANCHOR0)
	addi	t1,a4,800
	addi	ra,a4,1600
	fcvt.d.w	ft0,x0
	lui	a3,%hi(.LC4)
	fld	fa3,%lo(.LC4)(a3)
.L15:
	fmul.d	fa4,ft0,fa3
	fld	fa5,0(t1)
	fadd.d	ft0,fa4,fa5
	addi	t1,t1,8
	bne	ra,t1,.L15
	lui	t2,%hi(.LANCHOR2)
	addi	a0,t2,%lo(.LANCHOR2)
	addi	a2,a0,-1168
	addi	a1,a0,-648
	fcvt.d.w	ft3,x0
	fld	fa2,%lo(.LC4)(a3)
.L16:
	fmul.d	ft1,ft3,fa2
	fld	ft2,0(a2)
	fadd.d	ft3,ft1,ft2
	addi	a2,a2,8
	bne	a2,a1,.L16
	fadd.d	ft4,ft3,ft0
	lui	a6,%hi(.LC5)
	fld	ft5,%lo(.LC5)(a6)
	fsub.d	ft6,ft4,ft5
	fabs.d	ft7,ft6
	lui	a7,%hi(.LC6)
	fld	fa0,%lo(.LC6)(a7)
	fle.d	t3,ft7,fa0
	xori	a0,t3,1
	lw	ra,28(sp)
	lw	s0,24(sp)
	lw	s1,20(sp)
	fld	fs0,8(sp)
	fld	fs1,0(sp)
	addi	sp,sp,32
	jr	ra
	.size	main, .-main
	.section	.srodata.cst8,"aM",@progbits,8
	.align	3
.LC0:
	.word	0
	.word	1051721728
	.align	3
.LC1:
	.word	0
	.word	1072693248
	.align	3
.LC3:
	.word	0
	.word	1078984704
	.align	3
.LC4:
	.word	-652835029
	.word	1072691150
	.align	3
.LC5:
	.word	1935370241
	.word	1085666332
	.align	3
.LC6:
	.word	-800505421
	.word	1047407672
	.bss
	.align	3
	.set	.LANCHOR0,. + 0
	.set	.LANCHOR1,. + 4096
	.set	.LANCHOR2,. + 8192
	.type	start, @object
	.size	start, 800
start:
	.zero	800
	.type	position, @object
	.size	position, 800
position:
	.zero	800
	.type	speed, @object
	.size	speed, 800
speed:
	.zero	800
	.type	cell_edge, @object
	.size	cell_edge, 800
cell_edge:
	.zero	800
	.type	local_field, @object
	.size	local_field, 800
local_field:
	.zero	800
	.type	local_gradient, @object
	.size	local_gradient, 800
local_gradient:
	.zero	800
	.type	field, @object
	.size	field, 512
field:
	.zero	512
	.type	gradient, @object
	.size	gradient, 512
gradient:
	.zero	512
	.type	fraction, @object
	.size	fraction, 800
fraction:
	.zero	800
	.type	destination, @object
	.size	destination, 400
destination:
	.zero	400
	.type	charge, @object
	.size	charge, 520
charge:
	.zero	520
	.section	.sdata,"aw"
	.align	2
	.type	seed, @object
	.size	seed, 4
seed:
	.word	1

	.file	"livermore-14.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	fill, @function
fill:
	lui	a5,%hi(.LC0)
	fld	fa5,%lo(.LC0)(a5)
	lui	a6,%hi(seed)
	lw	a5,%lo(seed)(a6)
	fmul.d	fa0,fa0,fa5
	slli	a1,a1,3
	li	a2,1662976
	li	a3,1013903360
	add	a1,a0,a1
	addi	a2,a2,1549
	addi	a3,a3,863
.L2:
	mul	a5,a5,a2
	addi	a0,a0,8
	add	a5,a5,a3
	srli	a4,a5,12
	fcvt.d.w	fa5,a4
	fmul.d	fa5,fa5,fa0
	fsd	fa5,-8(a0)
	bne	a1,a0,.L2
	sw	a5,%lo(seed)(a6)
	ret
	.size	fill, .-fill
	.align	2
	.type	kernel, @function
kernel:
	lui	a2,%hi(.LANCHOR1)
	lui	a1,%hi(.LANCHOR0)
	addi	a2,a2,%lo(.LANCHOR1)
	addi	a1,a1,%lo(.LANCHOR0)
	addi	sp,sp,-16
	addi	a3,a1,800
	addi	a4,a1,1600
	addi	a6,a2,-1696
	addi	a7,a2,-896
	addi	a0,a2,-96
	fsd	fa0,8(sp)
	mv	t6,a0
	mv	t5,a7
	mv	t4,a6
	mv	t3,a4
	mv	t1,a3
.L6:
	fld	fa5,0(a1)
	sw	zero,0(t1)
	sw	zero,4(t1)
	fcvt.w.d t0,fa5,rtz
	sw	zero,0(t3)
	sw	zero,4(t3)
	slli	a5,t0,3
	add	a5,a2,a5
	fcvt.d.w	fa3,t0
	fld	fa4,704(a5)
	fld	fa5,1216(a5)
	fsd	fa3,0(t4)
	fsd	fa4,0(t5)
	fsd	fa5,0(t6)
	addi	a1,a1,8
	addi	t1,t1,8
	addi	t3,t3,8
	addi	t4,t4,8
	addi	t5,t5,8
	addi	t6,t6,8
	bne	a1,a3,.L6
	lui	t4,%hi(.LANCHOR2)
	addi	t4,t4,%lo(.LANCHOR2)
	addi	a2,a2,1728
	addi	a1,t4,-1568
	addi	t5,a4,800
	mv	t3,a1
	mv	t1,a2
.L7:
	fld	fa5,0(a3)
	fld	fa4,0(a6)
	fld	fa1,0(a0)
	fld	fa2,0(a7)
	fsub.d	fa4,fa5,fa4
	fld	fa3,0(a4)
	addi	a4,a4,8
	addi	a3,a3,8
	addi	t1,t1,8
	addi	t3,t3,4
	addi	a7,a7,8
	fmadd.d	fa4,fa4,fa1,fa2
	addi	a6,a6,8
	addi	a0,a0,8
	fadd.d	fa4,fa3,fa4
	fadd.d	fa5,fa5,fa4
	fsd	fa4,-8(a4)
	fadd.d	fa5,fa5,fa0
	fcvt.w.d a5,fa5,rtz
	fcvt.d.w	fa3,a5
	andi	a5,a5,63
	fcvt.d.w	fa4,a5
	fsub.d	fa5,fa5,fa3
	sw	a5,-4(t3)
	fadd.d	fa4,fa4,fa5
	fsd	fa5,-8(t1)
	fsd	fa4,-8(a3)
	bne	a4,t5,.L7
	lui	a5,%hi(.LC1)
	fld	fa2,%lo(.LC1)(a5)
	addi	a3,a1,400
.L8:
	fld	fa4,0(a2)
	lw	a5,0(a1)
	addi	a1,a1,4
	fsub.d	fa3,fa2,fa4
	slli	a4,a5,3
	add	a4,t4,a4
	fld	fa5,-1168(a4)
	addi	a5,a5,1
	slli	a5,a5,3
	add	a5,t4,a5
	fadd.d	fa5,fa5,fa3
	addi	a2,a2,8
	fsd	fa5,-1168(a4)
	fld	fa5,-1168(a5)
	fadd.d	fa5,fa5,fa4
	fsd	fa5,-1168(a5)
	bne	a3,a1,.L8
	addi	sp,sp,16
	jr	ra
	.size	kernel, .-kernel
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	addi	sp,sp,-32
	lui	a5,%hi(.LC3)
	fsd	fs0,8(sp)
	fld	fs0,%lo(.LC3)(a5)
	sw	s1,20(sp)
	lui	s1,%hi(.LANCHOR0)
	fmv.d	fa0,fs0
	li	a1,100
	addi	a0,s1,%lo(.LANCHOR0)
	sw	ra,28(sp)
	sw	s0,24(sp)
	sw	s2,16(sp)
	fsd	fs1,0(sp)
	call	fill
	lui	a5,%hi(.LC1)
	fld	fs1,%lo(.LC1)(a5)
	lui	s2,%hi(.LANCHOR1)
	addi	s2,s2,%lo(.LANCHOR1)
	fmv.d	fa0,fs1
	li	a1,64
	addi	a0,s2,704
	call	fill
	fmv.d	fa0,fs1
	li	a1,64
	addi	a0,s2,1216
	li	s0,15
	call	fill
.L14:
	fmv.d	fa0,fs0
	addi	s0,s0,-1
	call	kernel
	bne	s0,zero,.L14
	lui	a3,%hi(.LC4)
	fcvt.d.w	fa4,x0
	fld	fa3,%lo(.LC4)(a3)
	addi	a4,s1,%lo(.LANCHOR0)
	addi	a5,a4,800
	addi	a4,a4,1600
.L15:
	fld	fa5,0(a5)
	addi	a5,a5,8
	fmadd.d	fa4,fa4,fa3,fa5
	bne	a4,a5,.L15
	lui	a4,%hi(.LANCHOR2)
	fcvt.d.w	fa5,x0
	fld	fa2,%lo(.LC4)(a3)
	addi	a4,a4,%lo(.LANCHOR2)
	addi	a5,a4,-1168
	addi	a4,a4,-648
.L16:
	fld	fa3,0(a5)
	addi	a5,a5,8
	fmadd.d	fa5,fa5,fa2,fa3
	bne	a5,a4,.L16
	fadd.d	fa5,fa5,fa4
	lui	a5,%hi(.LC5)
	fld	fa4,%lo(.LC5)(a5)
	lui	a5,%hi(.LC6)
	lw	ra,28(sp)
	lw	s0,24(sp)
	lw	s1,20(sp)
	fsub.d	fa5,fa5,fa4
	fld	fa4,%lo(.LC6)(a5)
	lw	s2,16(sp)
	fld	fs0,8(sp)
	fld	fs1,0(sp)
	addi	sp,sp,32
	fabs.d	fa5,fa5
	fle.d	a0,fa5,fa4
	xori	a0,a0,1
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

	.file	"loop-07.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	kernel, @function
kernel:
	addi	sp,sp,-16
	fsd	fa0,8(sp)
	fmv.d	ft4,fa0
	fsd	fa1,8(sp)
	fmv.d	fa3,fa1
	fsd	fa2,8(sp)
	fmv.d	ft3,fa2
	lui	a4,%hi(.LANCHOR0)
	addi	t0,a4,%lo(.LANCHOR0)
	fld	ft5,0(t0)
	fld	ft1,8(t0)
	fld	ft0,16(t0)
	fld	fa0,24(t0)
	fld	fa1,32(t0)
	fld	fa2,40(t0)
	addi	a5,t0,1248
	lui	a3,%hi(.LANCHOR1)
	addi	t1,a3,%lo(.LANCHOR1)
	addi	a2,t1,-1648
	addi	t2,t0,48
	addi	a0,t1,-448
	addi	a1,a5,1200
.L2:
	fmv.d	ft2,fa2
	fld	fa2,0(t2)
	fmul.d	fa5,ft4,fa1
	fadd.d	ft6,fa5,ft2
	fmul.d	ft7,ft6,ft4
	fadd.d	fa4,ft7,fa2
	fmul.d	fa6,fa4,ft3
	fmul.d	fa7,fa3,ft1
	fadd.d	ft8,fa7,ft0
	fmul.d	ft9,ft8,fa3
	fadd.d	ft10,ft9,fa0
	fadd.d	ft11,fa6,ft10
	fmul.d	fa5,ft11,ft3
	fld	ft6,0(a2)
	fmul.d	ft7,fa3,ft6
	fld	fa4,0(a5)
	fadd.d	fa6,ft7,fa4
	fmul.d	fa7,fa6,fa3
	fadd.d	ft5,fa7,ft5
	fadd.d	ft8,fa5,ft5
	fsd	ft8,0(a0)
	addi	a5,a5,8
	addi	a2,a2,8
	addi	t2,t2,8
	addi	a0,a0,8
	fmv.d	ft5,ft1
	fmv.d	ft1,ft0
	fmv.d	ft0,fa0
	fmv.d	fa0,fa1
	fmv.d	fa1,ft2
	bne	a1,a5,.L2
	addi	sp,sp,16
	jr	ra
	.size	kernel, .-kernel
	.align	2
	.type	fill.constprop.0, @function
fill.constprop.0:
	lui	a6,%hi(seed)
	lw	a7,%lo(seed)(a6)
	slli	a1,a1,3
	add	t0,a0,a1
	li	a2,1662976
	addi	t1,a2,1549
	li	a3,1013903360
	addi	t2,a3,863
	lui	a4,%hi(.LC0)
	fld	fa4,%lo(.LC0)(a4)
.L7:
	mul	a5,a7,t1
	add	a7,a5,t2
	srli	t3,a7,12
	fcvt.d.w	fa5,t3
	fmul.d	ft0,fa5,fa4
	fsd	ft0,0(a0)
	addi	a0,a0,8
	bne	t0,a0,.L7
	sw	a7,%lo(seed)(a6)
	ret
	.size	fill.constprop.0, .-fill.constprop.0
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	addi	sp,sp,-48
	sw	ra,44(sp)
	sw	s0,40(sp)
	sw	s1,36(sp)
	fsd	fs0,24(sp)
	fsd	fs1,16(sp)
	fsd	fs2,8(sp)
	lui	a4,%hi(.LANCHOR1)
	addi	s1,a4,%lo(.LANCHOR1)
	li	a1,150
	addi	a0,s1,-1648
	call	fill.constprop.0
	lui	s0,%hi(.LANCHOR0)
	addi	a0,s0,%lo(.LANCHOR0)
	li	a1,150
	addi	a0,a0,1248
	call	fill.constprop.0
	li	a1,156
	addi	a0,s0,%lo(.LANCHOR0)
	call	fill.constprop.0
	li	s0,25
	lui	a5,%hi(.LC1)
	fld	fs2,%lo(.LC1)(a5)
	lui	t0,%hi(.LC2)
	fld	fs1,%lo(.LC2)(t0)
	lui	t1,%hi(.LC3)
	fld	fs0,%lo(.LC3)(t1)
.L10:
	fmv.d	fa2,fs2
	fmv.d	fa1,fs1
	fmv.d	fa0,fs0
	call	kernel
	addi	s0,s0,-1
	bne	s0,zero,.L10
	addi	t2,s1,-448
	addi	ra,s1,752
	fcvt.d.w	ft0,x0
	lui	a3,%hi(.LC4)
	fld	fa3,%lo(.LC4)(a3)
.L11:
	fmul.d	fa5,ft0,fa3
	fld	fa4,0(t2)
	fadd.d	ft0,fa5,fa4
	addi	t2,t2,8
	bne	t2,ra,.L11
	lui	a1,%hi(.LC5)
	fld	ft1,%lo(.LC5)(a1)
	fsub.d	ft2,ft0,ft1
	fabs.d	ft3,ft2
	lui	a2,%hi(.LC6)
	fld	ft4,%lo(.LC6)(a2)
	fle.d	a6,ft3,ft4
	xori	a0,a6,1
	lw	ra,44(sp)
	lw	s0,40(sp)
	lw	s1,36(sp)
	fld	fs0,24(sp)
	fld	fs1,16(sp)
	fld	fs2,8(sp)
	addi	sp,sp,48
	jr	ra
	.size	main, .-main
	.section	.srodata.cst8,"aM",@progbits,8
	.align	3
.LC0:
	.word	0
	.word	1051721728
	.align	3
.LC1:
	.word	1717986918
	.word	1072064102
	.align	3
.LC2:
	.word	858993459
	.word	1070805811
	.align	3
.LC3:
	.word	0
	.word	1071644672
	.align	3
.LC4:
	.word	-652835029
	.word	1072691150
	.align	3
.LC5:
	.word	-1244964965
	.word	1080975080
	.align	3
.LC6:
	.word	1976884542
	.word	1042603744
	.bss
	.align	3
	.set	.LANCHOR0,. + 0
	.set	.LANCHOR1,. + 4096
	.type	u, @object
	.size	u, 1248
u:
	.zero	1248
	.type	z, @object
	.size	z, 1200
z:
	.zero	1200
	.type	y, @object
	.size	y, 1200
y:
	.zero	1200
	.type	x, @object
	.size	x, 1200
x:
	.zero	1200
	.section	.sdata,"aw"
	.align	2
	.type	seed, @object
	.size	seed, 4
seed:
	.word	1

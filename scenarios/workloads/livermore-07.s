	.file	"livermore-07.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	kernel, @function
kernel:
	lui	a4,%hi(.LANCHOR0)
	addi	a4,a4,%lo(.LANCHOR0)
	lui	a3,%hi(.LANCHOR1)
	fmv.d	ft4,fa2
	addi	sp,sp,-32
	addi	a3,a3,%lo(.LANCHOR1)
	addi	a5,a4,1248
	fmv.d	ft5,fa0
	fmv.d	fa3,fa1
	fld	ft6,0(a4)
	fld	ft2,8(a4)
	fld	ft1,16(a4)
	fld	ft0,24(a4)
	fsd	fa0,8(sp)
	fsd	fa1,16(sp)
	fld	fa0,32(a4)
	fld	fa1,40(a4)
	addi	a2,a3,-1648
	fsd	fa2,24(sp)
	addi	a4,a4,48
	addi	a3,a3,-448
	addi	a1,a5,1200
.L2:
	fmadd.d	fa2,fa3,ft2,ft1
	fmadd.d	fa5,ft5,fa0,fa1
	fmv.d	ft3,fa1
	fld	fa4,0(a2)
	fld	ft7,0(a5)
	fld	fa1,0(a4)
	addi	a3,a3,8
	fmadd.d	fa2,fa2,fa3,ft0
	fmadd.d	fa4,fa4,fa3,ft7
	fmadd.d	fa5,fa5,ft5,fa1
	addi	a5,a5,8
	addi	a2,a2,8
	addi	a4,a4,8
	fmadd.d	fa4,fa4,fa3,ft6
	fmadd.d	fa5,fa5,ft4,fa2
	fmv.d	ft6,ft2
	fmv.d	ft2,ft1
	fmv.d	ft1,ft0
	fmv.d	ft0,fa0
	fmv.d	fa0,ft3
	fmadd.d	fa5,fa5,ft4,fa4
	fsd	fa5,-8(a3)
	bne	a1,a5,.L2
	addi	sp,sp,32
	jr	ra
	.size	kernel, .-kernel
	.align	2
	.type	fill.constprop.0, @function
fill.constprop.0:
	lui	a6,%hi(seed)
	lui	a4,%hi(.LC0)
	lw	a5,%lo(seed)(a6)
	fld	fa4,%lo(.LC0)(a4)
	slli	a1,a1,3
	li	a2,1662976
	li	a3,1013903360
	add	a1,a0,a1
	addi	a2,a2,1549
	addi	a3,a3,863
.L7:
	mul	a5,a5,a2
	addi	a0,a0,8
	add	a5,a5,a3
	srli	a4,a5,12
	fcvt.d.w	fa5,a4
	fmul.d	fa5,fa5,fa4
	fsd	fa5,-8(a0)
	bne	a1,a0,.L7
	sw	a5,%lo(seed)(a6)
	ret
	.size	fill.constprop.0, .-fill.constprop.0
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	addi	sp,sp,-48
	lui	a4,%hi(.LANCHOR1)
	sw	s1,36(sp)
	addi	s1,a4,%lo(.LANCHOR1)
	li	a1,150
	addi	a0,s1,-1648
	sw	ra,44(sp)
	sw	s0,40(sp)
	fsd	fs0,24(sp)
	lui	s0,%hi(.LANCHOR0)
	fsd	fs1,16(sp)
	fsd	fs2,8(sp)
	call	fill.constprop.0
	addi	a0,s0,%lo(.LANCHOR0)
	li	a1,150
	addi	a0,a0,1248
	call	fill.constprop.0
	addi	a0,s0,%lo(.LANCHOR0)
	li	a1,156
	call	fill.constprop.0
	lui	a5,%hi(.LC1)
	fld	fs2,%lo(.LC1)(a5)
	lui	a5,%hi(.LC2)
	fld	fs1,%lo(.LC2)(a5)
	lui	a5,%hi(.LC3)
	fld	fs0,%lo(.LC3)(a5)
	li	s0,25
.L10:
	fmv.d	fa2,fs2
	fmv.d	fa1,fs1
	fmv.d	fa0,fs0
	addi	s0,s0,-1
	call	kernel
	bne	s0,zero,.L10
	fcvt.d.w	fa5,x0
	lui	a5,%hi(.LC4)
	fld	fa3,%lo(.LC4)(a5)
	addi	a4,s1,752
	addi	a5,s1,-448
.L11:
	fld	fa4,0(a5)
	addi	a5,a5,8
	fmadd.d	fa5,fa5,fa3,fa4
	bne	a5,a4,.L11
	lui	a5,%hi(.LC5)
	fld	fa4,%lo(.LC5)(a5)
	lui	a5,%hi(.LC6)
	lw	ra,44(sp)
	fsub.d	fa5,fa5,fa4
	fld	fa4,%lo(.LC6)(a5)
	lw	s0,40(sp)
	lw	s1,36(sp)
	fld	fs0,24(sp)
	fld	fs1,16(sp)
	fld	fs2,8(sp)
	fabs.d	fa5,fa5
	addi	sp,sp,48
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

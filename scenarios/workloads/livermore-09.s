	.file	"livermore-09.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	kernel, @function
kernel:
	lui	a5,%hi(.LANCHOR0)
	addi	a5,a5,%lo(.LANCHOR0)
	fld	ft8,56(a5)
	fld	fa7,48(a5)
	fld	fa6,40(a5)
	fld	ft7,32(a5)
	fld	ft6,24(a5)
	fld	ft5,16(a5)
	fld	ft4,8(a5)
	fld	ft3,0(a5)
	li	a4,4096
	lui	a5,%hi(table)
	addi	a5,a5,%lo(table)
	addi	a4,a4,1104
	add	a4,a5,a4
.L2:
	fld	fa4,88(a5)
	fld	ft1,96(a5)
	fld	ft0,80(a5)
	fmul.d	fa4,fa7,fa4
	fld	fa0,72(a5)
	fld	fa1,64(a5)
	fld	fa2,56(a5)
	fld	fa3,48(a5)
	fld	fa5,32(a5)
	fld	ft2,40(a5)
	fmadd.d	ft1,ft8,ft1,fa4
	fld	fa4,16(a5)
	fadd.d	fa5,fa5,ft2
	addi	a5,a5,104
	fmadd.d	ft0,fa6,ft0,ft1
	fmadd.d	fa0,ft7,fa0,ft0
	fmadd.d	fa1,ft6,fa1,fa0
	fmadd.d	fa2,ft5,fa2,fa1
	fmadd.d	fa3,ft4,fa3,fa2
	fmadd.d	fa5,ft3,fa5,fa3
	fadd.d	fa5,fa4,fa5
	fsd	fa5,-104(a5)
	bne	a4,a5,.L2
	ret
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
.L6:
	mul	a5,a5,a2
	addi	a0,a0,8
	add	a5,a5,a3
	srli	a4,a5,12
	fcvt.d.w	fa5,a4
	fmul.d	fa5,fa5,fa4
	fsd	fa5,-8(a0)
	bne	a1,a0,.L6
	sw	a5,%lo(seed)(a6)
	ret
	.size	fill.constprop.0, .-fill.constprop.0
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	addi	sp,sp,-16
	sw	s1,4(sp)
	lui	s1,%hi(table)
	li	a1,650
	addi	a0,s1,%lo(table)
	sw	ra,12(sp)
	sw	s0,8(sp)
	call	fill.constprop.0
	lui	a0,%hi(.LANCHOR0)
	li	a1,8
	addi	a0,a0,%lo(.LANCHOR0)
	call	fill.constprop.0
	li	s0,80
.L9:
	addi	s0,s0,-1
	call	kernel
	bne	s0,zero,.L9
	lui	a5,%hi(.LC1)
	li	a4,4096
	fcvt.d.w	fa5,x0
	fld	fa3,%lo(.LC1)(a5)
	addi	a4,a4,1104
	addi	a5,s1,%lo(table)
	add	a4,a5,a4
.L10:
	fld	fa4,0(a5)
	addi	a5,a5,8
	fmadd.d	fa5,fa5,fa3,fa4
	bne	a5,a4,.L10
	lui	a5,%hi(.LC2)
	fld	fa4,%lo(.LC2)(a5)
	lui	a5,%hi(.LC3)
	lw	ra,12(sp)
	fsub.d	fa5,fa5,fa4
	fld	fa4,%lo(.LC3)(a5)
	lw	s0,8(sp)
	lw	s1,4(sp)
	addi	sp,sp,16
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
	.word	-652835029
	.word	1072691150
	.align	3
.LC2:
	.word	-304935705
	.word	1081465817
	.align	3
.LC3:
	.word	591456913
	.word	1043204833
	.bss
	.align	3
	.set	.LANCHOR0,. + 0
	.type	weight, @object
	.size	weight, 64
weight:
	.zero	64
	.type	table, @object
	.size	table, 5200
table:
	.zero	5200
	.section	.sdata,"aw"
	.align	2
	.type	seed, @object
	.size	seed, 4
seed:
	.word	1

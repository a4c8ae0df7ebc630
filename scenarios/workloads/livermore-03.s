	.file	"livermore-03.c"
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
	fcvt.d.w	fa5,x0
	addi	a4,a5,2000
	mv	a3,a4
.L2:
	fld	fa3,0(a5)
	fld	fa4,0(a4)
	addi	a5,a5,8
	addi	a4,a4,8
	fmadd.d	fa5,fa3,fa4,fa5
	bne	a5,a3,.L2
	lui	a5,%hi(total)
	fld	fa4,%lo(total)(a5)
	fadd.d	fa5,fa4,fa5
	fsd	fa5,%lo(total)(a5)
	ret
	.size	kernel, .-kernel
	.align	2
	.type	fill.constprop.0, @function
fill.constprop.0:
	lui	a6,%hi(seed)
	lui	a4,%hi(.LC0)
	lw	a5,%lo(seed)(a6)
	fld	fa4,%lo(.LC0)(a4)
	li	a2,1662976
	li	a3,1013903360
	addi	a1,a0,2000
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
	sw	s0,8(sp)
	lui	s0,%hi(.LANCHOR0)
	addi	a0,s0,%lo(.LANCHOR0)
	addi	a0,a0,2000
	sw	ra,12(sp)
	call	fill.constprop.0
	addi	a0,s0,%lo(.LANCHOR0)
	call	fill.constprop.0
	li	s0,65
.L9:
	addi	s0,s0,-1
	call	kernel
	bne	s0,zero,.L9
	lui	a5,%hi(total)
	fld	fa5,%lo(total)(a5)
	lui	a5,%hi(.LC1)
	fld	fa4,%lo(.LC1)(a5)
	lui	a5,%hi(.LC2)
	lw	ra,12(sp)
	fsub.d	fa5,fa5,fa4
	fld	fa4,%lo(.LC2)(a5)
	lw	s0,8(sp)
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
	.word	430222264
	.word	1085356116
	.align	3
.LC2:
	.word	-1253839443
	.word	1046981314
	.bss
	.align	3
	.set	.LANCHOR0,. + 0
	.type	z, @object
	.size	z, 2000
z:
	.zero	2000
	.type	x, @object
	.size	x, 2000
x:
	.zero	2000
	.section	.sbss,"aw",@nobits
	.align	3
	.type	total, @object
	.size	total, 8
total:
	.zero	8
	.section	.sdata,"aw"
	.align	2
	.type	seed, @object
	.size	seed, 4
seed:
	.word	1

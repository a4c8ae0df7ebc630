	.file	"livermore-05.c"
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
	addi	a2,a4,1600
	lui	a3,%hi(.LANCHOR1-888)
	fld	fa5,0(a4)
	addi	a5,a4,1608
	addi	a3,a3,%lo(.LANCHOR1-888)
	addi	a4,a4,8
	addi	a2,a2,1600
.L2:
	fld	fa3,0(a3)
	fld	fa4,0(a5)
	addi	a4,a4,8
	fsub.d	fa5,fa3,fa5
	addi	a5,a5,8
	addi	a3,a3,8
	fmul.d	fa5,fa5,fa4
	fsd	fa5,-8(a4)
	bne	a5,a2,.L2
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
	addi	a1,a0,1600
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
	lui	a0,%hi(.LANCHOR1-896)
	addi	sp,sp,-16
	addi	a0,a0,%lo(.LANCHOR1-896)
	sw	ra,12(sp)
	sw	s0,8(sp)
	sw	s1,4(sp)
	sw	s2,0(sp)
	call	fill.constprop.0
	lui	a5,%hi(.LANCHOR0)
	addi	s1,a5,%lo(.LANCHOR0)
	addi	s2,s1,1600
	mv	a0,s2
	call	fill.constprop.0
	li	s0,55
.L9:
	addi	s0,s0,-1
	call	kernel
	bne	s0,zero,.L9
	fcvt.d.w	fa5,x0
	lui	a5,%hi(.LC1)
	fld	fa3,%lo(.LC1)(a5)
	mv	a5,s1
.L10:
	fld	fa4,0(a5)
	addi	a5,a5,8
	fmadd.d	fa5,fa5,fa3,fa4
	bne	a5,s2,.L10
	lui	a5,%hi(.LC2)
	fld	fa4,%lo(.LC2)(a5)
	lui	a5,%hi(.LC3)
	lw	ra,12(sp)
	fsub.d	fa5,fa5,fa4
	fld	fa4,%lo(.LC3)(a5)
	lw	s0,8(sp)
	lw	s1,4(sp)
	lw	s2,0(sp)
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
	.word	-825126091
	.word	1077902827
	.align	3
.LC3:
	.word	700016516
	.word	1039508508
	.bss
	.align	3
	.set	.LANCHOR0,. + 0
	.set	.LANCHOR1,. + 4096
	.type	x, @object
	.size	x, 1600
x:
	.zero	1600
	.type	z, @object
	.size	z, 1600
z:
	.zero	1600
	.type	y, @object
	.size	y, 1600
y:
	.zero	1600
	.section	.sdata,"aw"
	.align	2
	.type	seed, @object
	.size	seed, 4
seed:
	.word	1

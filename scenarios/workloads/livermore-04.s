	.file	"livermore-04.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	kernel, @function
kernel:
	lui	a5,%hi(.LANCHOR0+32)
	lui	a2,%hi(x)
	li	a1,4096
	fld	fa2,%lo(.LANCHOR0+32)(a5)
	addi	a2,a2,%lo(x)
	addi	a1,a1,-1192
	lui	a3,%hi(.LANCHOR0+2032)
	add	a1,a2,a1
	addi	a0,a5,%lo(.LANCHOR0+32)
	addi	a3,a3,%lo(.LANCHOR0+2032)
.L3:
	fld	fa5,40(a2)
	mv	a5,a0
	mv	a4,a2
.L2:
	fld	fa3,0(a4)
	fld	fa4,0(a5)
	addi	a5,a5,40
	addi	a4,a4,8
	fnmsub.d	fa5,fa3,fa4,fa5
	bne	a3,a5,.L2
	fmul.d	fa5,fa2,fa5
	addi	a2,a2,968
	fsd	fa5,-928(a2)
	bne	a1,a2,.L3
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
.L8:
	mul	a5,a5,a2
	addi	a0,a0,8
	add	a5,a5,a3
	srli	a4,a5,12
	fcvt.d.w	fa5,a4
	fmul.d	fa5,fa5,fa4
	fsd	fa5,-8(a0)
	bne	a1,a0,.L8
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
	lui	s1,%hi(x)
	li	a1,300
	addi	a0,s1,%lo(x)
	sw	ra,12(sp)
	sw	s0,8(sp)
	call	fill.constprop.0
	lui	a0,%hi(.LANCHOR0)
	li	a1,250
	addi	a0,a0,%lo(.LANCHOR0)
	call	fill.constprop.0
	li	s0,105
.L11:
	addi	s0,s0,-1
	call	kernel
	bne	s0,zero,.L11
	lui	a5,%hi(.LC1)
	li	a4,4096
	fcvt.d.w	fa5,x0
	fld	fa3,%lo(.LC1)(a5)
	addi	a4,a4,-1696
	addi	a5,s1,%lo(x)
	add	a4,a5,a4
.L12:
	fld	fa4,0(a5)
	addi	a5,a5,8
	fmadd.d	fa5,fa5,fa3,fa4
	bne	a5,a4,.L12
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
	.word	-1534635354
	.word	1079278116
	.align	3
.LC3:
	.word	628036080
	.word	1040983231
	.bss
	.align	3
	.set	.LANCHOR0,. + 0
	.type	y, @object
	.size	y, 2000
y:
	.zero	2000
	.type	x, @object
	.size	x, 2400
x:
	.zero	2400
	.section	.sdata,"aw"
	.align	2
	.type	seed, @object
	.size	seed, 4
seed:
	.word	1

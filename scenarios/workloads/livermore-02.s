	.file	"livermore-02.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	kernel, @function
kernel:
	lui	a7,%hi(.LANCHOR0)
	addi	a7,a7,%lo(.LANCHOR0)
	li	a6,6
	li	a0,127
	li	a1,0
	li	t1,1
	addi	t3,a7,2032
.L4:
	mv	a5,a1
	addi	a2,a1,1
	add	a1,a1,a0
	beq	a0,t1,.L2
	slli	a5,a5,3
	addi	a4,a5,8
	slli	a3,a1,3
	add	a5,a7,a5
	add	a4,t3,a4
	add	a3,a7,a3
.L3:
	fld	fa1,0(a5)
	fld	fa2,8(a5)
	fld	fa4,0(a4)
	fld	fa3,16(a5)
	fld	fa5,8(a4)
	fnmsub.d	fa4,fa4,fa1,fa2
	addi	a3,a3,8
	addi	a2,a2,2
	addi	a5,a5,16
	addi	a4,a4,16
	fnmsub.d	fa5,fa5,fa3,fa4
	fsd	fa5,-8(a3)
	bgt	a1,a2,.L3
.L2:
	addi	a6,a6,-1
	srai	a0,a0,1
	bne	a6,zero,.L4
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
.L9:
	mul	a5,a5,a2
	addi	a0,a0,8
	add	a5,a5,a3
	srli	a4,a5,12
	fcvt.d.w	fa5,a4
	fmul.d	fa5,fa5,fa4
	fsd	fa5,-8(a0)
	bne	a1,a0,.L9
	sw	a5,%lo(seed)(a6)
	ret
	.size	fill.constprop.0, .-fill.constprop.0
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	addi	sp,sp,-16
	lui	a0,%hi(.LANCHOR0)
	sw	s1,4(sp)
	li	a1,127
	addi	s1,a0,%lo(.LANCHOR0)
	addi	a0,a0,%lo(.LANCHOR0)
	sw	ra,12(sp)
	sw	s0,8(sp)
	sw	s2,0(sp)
	call	fill.constprop.0
	addi	s2,s1,2032
	li	a1,254
	mv	a0,s2
	call	fill.constprop.0
	li	s0,60
.L12:
	addi	s0,s0,-1
	call	kernel
	bne	s0,zero,.L12
	fcvt.d.w	fa5,x0
	lui	a5,%hi(.LC1)
	fld	fa3,%lo(.LC1)(a5)
	mv	a5,s1
.L13:
	fld	fa4,0(a5)
	addi	a5,a5,8
	fmadd.d	fa5,fa5,fa3,fa4
	bne	a5,s2,.L13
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
	.word	-1922822986
	.word	1078275849
	.align	3
.LC3:
	.word	-1602154438
	.word	1039998301
	.bss
	.align	3
	.set	.LANCHOR0,. + 0
	.type	x, @object
	.size	x, 2032
x:
	.zero	2032
	.type	v, @object
	.size	v, 2032
v:
	.zero	2032
	.section	.sdata,"aw"
	.align	2
	.type	seed, @object
	.size	seed, 4
seed:
	.word	1

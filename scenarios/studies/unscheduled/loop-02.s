	.file	"loop-02.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	kernel, @function
kernel:
	li	a6,6
	li	a0,127
	li	a1,0
	li	t1,1
	lui	a7,%hi(.LANCHOR0)
	addi	t0,a7,%lo(.LANCHOR0)
	addi	t3,t0,2032
.L4:
	mv	a4,a1
	add	a1,a1,a0
	addi	a2,a4,1
	beq	a0,t1,.L2
	slli	t2,a4,3
	add	a5,t0,t2
	addi	a3,t2,8
	add	t5,t3,a3
	slli	t4,a1,3
	add	t6,t0,t4
.L3:
	fld	fa4,0(t5)
	fld	fa5,0(a5)
	fmul.d	ft0,fa4,fa5
	fld	ft1,8(a5)
	fsub.d	ft2,ft1,ft0
	fld	ft3,8(t5)
	fld	fa3,16(a5)
	fmul.d	ft4,ft3,fa3
	fsub.d	ft5,ft2,ft4
	fsd	ft5,0(t6)
	addi	a2,a2,2
	addi	a5,a5,16
	addi	t5,t5,16
	addi	t6,t6,8
	bgt	a1,a2,.L3
.L2:
	srai	a0,a0,1
	addi	a6,a6,-1
	bne	a6,zero,.L4
	ret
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
.L9:
	mul	a5,a7,t1
	add	a7,a5,t2
	srli	t3,a7,12
	fcvt.d.w	fa5,t3
	fmul.d	ft0,fa5,fa4
	fsd	ft0,0(a0)
	addi	a0,a0,8
	bne	t0,a0,.L9
	sw	a7,%lo(seed)(a6)
	ret
	.size	fill.constprop.0, .-fill.constprop.0
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	addi	sp,sp,-16
	sw	ra,12(sp)
	sw	s0,8(sp)
	sw	s1,4(sp)
	sw	s2,0(sp)
	lui	a0,%hi(.LANCHOR0)
	addi	s1,a0,%lo(.LANCHOR0)
	li	a1,127
	addi	a0,a0,%lo(.LANCHOR0)
	call	fill.constprop.0
	addi	s2,s1,2032
	li	a1,254
	mv	a0,s2
	call	fill.constprop.0
	li	s0,60
.L12:
	call	kernel
	addi	s0,s0,-1
	bne	s0,zero,.L12
	mv	a5,s1
	fcvt.d.w	ft0,x0
	lui	a4,%hi(.LC1)
	fld	fa3,%lo(.LC1)(a4)
.L13:
	fmul.d	fa5,ft0,fa3
	fld	fa4,0(a5)
	fadd.d	ft0,fa5,fa4
	addi	a5,a5,8
	bne	a5,s2,.L13
	lui	ra,%hi(.LC2)
	fld	ft1,%lo(.LC2)(ra)
	fsub.d	ft2,ft0,ft1
	fabs.d	ft3,ft2
	lui	t0,%hi(.LC3)
	fld	ft4,%lo(.LC3)(t0)
	fle.d	t1,ft3,ft4
	xori	a0,t1,1
	lw	ra,12(sp)
	lw	s0,8(sp)
	lw	s1,4(sp)
	lw	s2,0(sp)
	addi	sp,sp,16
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

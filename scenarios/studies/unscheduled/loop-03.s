	.file	"loop-03.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	kernel, @function
kernel:
	lui	a5,%hi(.LANCHOR0)
	addi	t0,a5,%lo(.LANCHOR0)
	addi	a4,t0,2000
	mv	a3,a4
	fcvt.d.w	fa4,x0
.L2:
	fld	fa5,0(t0)
	fld	fa3,0(a4)
	fmul.d	ft0,fa5,fa3
	fadd.d	fa4,fa4,ft0
	addi	t0,t0,8
	addi	a4,a4,8
	bne	t0,a3,.L2
	lui	t1,%hi(total)
	fld	ft1,%lo(total)(t1)
	fadd.d	ft2,ft1,fa4
	fsd	ft2,%lo(total)(t1)
	ret
	.size	kernel, .-kernel
	.align	2
	.type	fill.constprop.0, @function
fill.constprop.0:
	lui	a6,%hi(seed)
	lw	t2,%lo(seed)(a6)
	addi	a1,a0,2000
	li	a2,1662976
	addi	t0,a2,1549
	li	a3,1013903360
	addi	t1,a3,863
	lui	a4,%hi(.LC0)
	fld	fa4,%lo(.LC0)(a4)
.L6:
	mul	a5,t2,t0
	add	t2,a5,t1
	srli	a7,t2,12
	fcvt.d.w	fa5,a7
	fmul.d	ft0,fa5,fa4
	fsd	ft0,0(a0)
	addi	a0,a0,8
	bne	a1,a0,.L6
	sw	t2,%lo(seed)(a6)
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
	lui	s0,%hi(.LANCHOR0)
	addi	a0,s0,%lo(.LANCHOR0)
	addi	a0,a0,2000
	call	fill.constprop.0
	addi	a0,s0,%lo(.LANCHOR0)
	call	fill.constprop.0
	li	s0,65
.L9:
	call	kernel
	addi	s0,s0,-1
	bne	s0,zero,.L9
	lui	a5,%hi(total)
	fld	fa5,%lo(total)(a5)
	lui	ra,%hi(.LC1)
	fld	fa4,%lo(.LC1)(ra)
	fsub.d	ft0,fa5,fa4
	fabs.d	ft1,ft0
	lui	t0,%hi(.LC2)
	fld	ft2,%lo(.LC2)(t0)
	fle.d	t1,ft1,ft2
	xori	a0,t1,1
	lw	ra,12(sp)
	lw	s0,8(sp)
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

	.file	"loop-05.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	kernel, @function
kernel:
	lui	a4,%hi(.LANCHOR0)
	addi	t0,a4,%lo(.LANCHOR0)
	fld	ft1,0(t0)
	addi	a2,t0,1600
	addi	a5,t0,1608
	lui	a3,%hi(.LANCHOR1-888)
	addi	t2,a3,%lo(.LANCHOR1-888)
	addi	a0,t0,8
	addi	t1,a2,1600
.L2:
	fld	fa4,0(t2)
	fsub.d	fa5,fa4,ft1
	fld	ft0,0(a5)
	fmul.d	ft1,fa5,ft0
	fsd	ft1,0(a0)
	addi	a5,a5,8
	addi	t2,t2,8
	addi	a0,a0,8
	bne	a5,t1,.L2
	ret
	.size	kernel, .-kernel
	.align	2
	.type	fill.constprop.0, @function
fill.constprop.0:
	lui	a6,%hi(seed)
	lw	t2,%lo(seed)(a6)
	addi	a1,a0,1600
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
	sw	s1,4(sp)
	sw	s2,0(sp)
	lui	a0,%hi(.LANCHOR1-896)
	addi	a0,a0,%lo(.LANCHOR1-896)
	call	fill.constprop.0
	lui	a5,%hi(.LANCHOR0)
	addi	s1,a5,%lo(.LANCHOR0)
	addi	s2,s1,1600
	mv	a0,s2
	call	fill.constprop.0
	li	s0,55
.L9:
	call	kernel
	addi	s0,s0,-1
	bne	s0,zero,.L9
	mv	ra,s1
	fcvt.d.w	ft0,x0
	lui	a4,%hi(.LC1)
	fld	fa3,%lo(.LC1)(a4)
.L10:
	fmul.d	fa5,ft0,fa3
	fld	fa4,0(ra)
	fadd.d	ft0,fa5,fa4
	addi	ra,ra,8
	bne	ra,s2,.L10
	lui	t0,%hi(.LC2)
	fld	ft1,%lo(.LC2)(t0)
	fsub.d	ft2,ft0,ft1
	fabs.d	ft3,ft2
	lui	t1,%hi(.LC3)
	fld	ft4,%lo(.LC3)(t1)
	fle.d	t2,ft3,ft4
	xori	a0,t2,1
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

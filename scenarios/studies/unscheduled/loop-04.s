	.file	"loop-04.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	kernel, @function
kernel:
	lui	a0,%hi(.LANCHOR0+32)
	fld	fa2,%lo(.LANCHOR0+32)(a0)
	lui	a2,%hi(x)
	addi	a7,a2,%lo(x)
	li	a1,4096
	addi	t0,a1,-1192
	add	t1,a7,t0
	addi	t2,a0,%lo(.LANCHOR0+32)
	lui	a3,%hi(.LANCHOR0+2032)
	addi	a6,a3,%lo(.LANCHOR0+2032)
.L3:
	fld	fa4,40(a7)
	mv	a5,t2
	mv	a4,a7
.L2:
	fld	fa5,0(a4)
	fld	fa3,0(a5)
	fmul.d	ft0,fa5,fa3
	fsub.d	fa4,fa4,ft0
	addi	a4,a4,8
	addi	a5,a5,40
	bne	a6,a5,.L2
	fmul.d	ft1,fa2,fa4
	fsd	ft1,40(a7)
	addi	a7,a7,968
	bne	t1,a7,.L3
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
.L8:
	mul	a5,a7,t1
	add	a7,a5,t2
	srli	t3,a7,12
	fcvt.d.w	fa5,t3
	fmul.d	ft0,fa5,fa4
	fsd	ft0,0(a0)
	addi	a0,a0,8
	bne	t0,a0,.L8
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
	li	a1,300
	lui	s1,%hi(x)
	addi	a0,s1,%lo(x)
	call	fill.constprop.0
	li	a1,250
	lui	a0,%hi(.LANCHOR0)
	addi	a0,a0,%lo(.LANCHOR0)
	call	fill.constprop.0
	li	s0,105
.L11:
	call	kernel
	addi	s0,s0,-1
	bne	s0,zero,.L11
	addi	a5,s1,%lo(x)
	li	a4,4096
	addi	ra,a4,-1696
	add	t0,a5,ra
	fcvt.d.w	ft0,x0
	lui	a3,%hi(.LC1)
	fld	fa3,%lo(.LC1)(a3)
.L12:
	fmul.d	fa5,ft0,fa3
	fld	fa4,0(a5)
	fadd.d	ft0,fa5,fa4
	addi	a5,a5,8
	bne	a5,t0,.L12
	lui	t1,%hi(.LC2)
	fld	ft1,%lo(.LC2)(t1)
	fsub.d	ft2,ft0,ft1
	fabs.d	ft3,ft2
	lui	t2,%hi(.LC3)
	fld	ft4,%lo(.LC3)(t2)
	fle.d	a1,ft3,ft4
	xori	a0,a1,1
	lw	ra,12(sp)
	lw	s0,8(sp)
	lw	s1,4(sp)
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

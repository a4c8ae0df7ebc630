	.file	"loop-09.c"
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
	fld	ft3,56(t0)
	fld	ft2,48(t0)
	fld	ft1,40(t0)
	fld	ft0,32(t0)
	fld	fa0,24(t0)
	fld	fa1,16(t0)
	fld	fa2,8(t0)
	fld	fa3,0(t0)
	lui	t1,%hi(table)
	addi	a1,t1,%lo(table)
	li	a4,4096
	addi	t2,a4,1104
	add	a0,a1,t2
.L2:
	fld	fa5,96(a1)
	fmul.d	ft4,ft3,fa5
	fld	fa4,88(a1)
	fmul.d	ft5,ft2,fa4
	fadd.d	ft6,ft4,ft5
	fld	ft7,80(a1)
	fmul.d	fa6,ft1,ft7
	fadd.d	fa7,ft6,fa6
	fld	ft8,72(a1)
	fmul.d	ft9,ft0,ft8
	fadd.d	ft10,fa7,ft9
	fld	ft11,64(a1)
	fmul.d	fa5,fa0,ft11
	fadd.d	ft4,ft10,fa5
	fld	fa4,56(a1)
	fmul.d	ft5,fa1,fa4
	fadd.d	ft6,ft4,ft5
	fld	ft7,48(a1)
	fmul.d	fa6,fa2,ft7
	fadd.d	fa7,ft6,fa6
	fld	ft8,32(a1)
	fld	ft9,40(a1)
	fadd.d	ft10,ft8,ft9
	fmul.d	ft11,ft10,fa3
	fadd.d	fa5,fa7,ft11
	fld	ft4,16(a1)
	fadd.d	fa4,fa5,ft4
	fsd	fa4,0(a1)
	addi	a1,a1,104
	bne	a0,a1,.L2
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
.L6:
	mul	a5,a7,t1
	add	a7,a5,t2
	srli	t3,a7,12
	fcvt.d.w	fa5,t3
	fmul.d	ft0,fa5,fa4
	fsd	ft0,0(a0)
	addi	a0,a0,8
	bne	t0,a0,.L6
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
	li	a1,650
	lui	s1,%hi(table)
	addi	a0,s1,%lo(table)
	call	fill.constprop.0
	li	a1,8
	lui	a0,%hi(.LANCHOR0)
	addi	a0,a0,%lo(.LANCHOR0)
	call	fill.constprop.0
	li	s0,80
.L9:
	call	kernel
	addi	s0,s0,-1
	bne	s0,zero,.L9
	addi	a5,s1,%lo(table)
	li	a4,4096
	addi	ra,a4,1104
	add	t0,a5,ra
	fcvt.d.w	ft0,x0
	lui	a3,%hi(.LC1)
	fld	fa3,%lo(.LC1)(a3)
.L10:
	fmul.d	fa5,ft0,fa3
	fld	fa4,0(a5)
	fadd.d	ft0,fa5,fa4
	addi	a5,a5,8
	bne	a5,t0,.L10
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

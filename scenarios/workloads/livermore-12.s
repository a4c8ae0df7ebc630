	.file	"livermore-12.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	kernel, @function
kernel:
	lui	a5,%hi(y)
	li	a2,4096
	addi	a3,a5,%lo(y)
	fld	fa4,%lo(y)(a5)
	lui	a4,%hi(x)
	lui	a5,%hi(y+8)
	addi	a2,a2,-1688
	addi	a5,a5,%lo(y+8)
	addi	a4,a4,%lo(x)
	add	a3,a3,a2
.L2:
	fmv.d	fa5,fa4
	fld	fa4,0(a5)
	addi	a4,a4,8
	addi	a5,a5,8
	fsub.d	fa5,fa4,fa5
	fsd	fa5,-8(a4)
	bne	a5,a3,.L2
	ret
	.size	kernel, .-kernel
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	lui	a4,%hi(.LC0)
	lui	a6,%hi(seed)
	fld	fa4,%lo(.LC0)(a4)
	li	a2,4096
	lui	a4,%hi(y)
	lw	a5,%lo(seed)(a6)
	addi	sp,sp,-16
	addi	a4,a4,%lo(y)
	addi	a2,a2,-1688
	li	a0,1662976
	li	a1,1013903360
	sw	ra,12(sp)
	sw	s0,8(sp)
	add	a2,a4,a2
	addi	a0,a0,1549
	addi	a1,a1,863
.L6:
	mul	a5,a5,a0
	addi	a4,a4,8
	add	a5,a5,a1
	srli	a3,a5,12
	fcvt.d.w	fa5,a3
	fmul.d	fa5,fa5,fa4
	fsd	fa5,-8(a4)
	bne	a2,a4,.L6
	sw	a5,%lo(seed)(a6)
	li	s0,45
.L7:
	addi	s0,s0,-1
	call	kernel
	bne	s0,zero,.L7
	lui	a5,%hi(.LC1)
	fld	fa3,%lo(.LC1)(a5)
	li	a4,4096
	lui	a5,%hi(x)
	fcvt.d.w	fa5,x0
	addi	a5,a5,%lo(x)
	addi	a4,a4,-1696
	add	a4,a5,a4
.L8:
	fld	fa4,0(a5)
	addi	a5,a5,8
	fmadd.d	fa5,fa5,fa3,fa4
	bne	a5,a4,.L8
	lui	a5,%hi(.LC2)
	fld	fa4,%lo(.LC2)(a5)
	lui	a5,%hi(.LC3)
	lw	ra,12(sp)
	fsub.d	fa5,fa5,fa4
	fld	fa4,%lo(.LC3)(a5)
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
	.word	-652835029
	.word	1072691150
	.align	3
.LC2:
	.word	1480888688
	.word	1071268402
	.align	3
.LC3:
	.word	1471396532
	.word	1032981365
	.bss
	.align	3
	.type	y, @object
	.size	y, 2408
y:
	.zero	2408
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

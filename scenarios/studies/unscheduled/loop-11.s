	.file	"loop-11.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	kernel, @function
kernel:
	lui	a3,%hi(y)
	addi	t0,a3,%lo(y)
	fld	fa5,0(t0)
	lui	a5,%hi(x)
	fsd	fa5,%lo(x)(a5)
	lui	t1,%hi(y+8)
	addi	a1,t1,%lo(y+8)
	lui	a4,%hi(x+8)
	addi	a6,a4,%lo(x+8)
	li	a2,4096
	addi	t2,a2,-1696
	add	a0,t0,t2
.L2:
	fld	fa4,0(a1)
	fadd.d	fa5,fa5,fa4
	fsd	fa5,0(a6)
	addi	a1,a1,8
	addi	a6,a6,8
	bne	a1,a0,.L2
	ret
	.size	kernel, .-kernel
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	addi	sp,sp,-16
	sw	ra,12(sp)
	sw	s0,8(sp)
	lui	a6,%hi(seed)
	lw	s0,%lo(seed)(a6)
	lui	a4,%hi(y)
	addi	t3,a4,%lo(y)
	li	a2,4096
	addi	ra,a2,-1696
	add	t0,t3,ra
	li	a0,1662976
	addi	t1,a0,1549
	li	a1,1013903360
	addi	t2,a1,863
	lui	a3,%hi(.LC0)
	fld	fa4,%lo(.LC0)(a3)
.L6:
	mul	a5,s0,t1
	add	s0,a5,t2
	srli	a7,s0,12
	fcvt.d.w	fa5,a7
	fmul.d	ft0,fa5,fa4
	fsd	ft0,0(t3)
	addi	t3,t3,8
	bne	t0,t3,.L6
	sw	s0,%lo(seed)(a6)
	li	s0,55
.L7:
	call	kernel
	addi	s0,s0,-1
	bne	s0,zero,.L7
	lui	t4,%hi(x)
	addi	a2,t4,%lo(x)
	li	t5,4096
	addi	t6,t5,-1696
	add	a6,a2,t6
	fcvt.d.w	ft3,x0
	lui	a4,%hi(.LC1)
	fld	fa3,%lo(.LC1)(a4)
.L8:
	fmul.d	ft1,ft3,fa3
	fld	ft2,0(a2)
	fadd.d	ft3,ft1,ft2
	addi	a2,a2,8
	bne	a2,a6,.L8
	lui	ra,%hi(.LC2)
	fld	ft4,%lo(.LC2)(ra)
	fsub.d	ft5,ft3,ft4
	fabs.d	ft6,ft5
	lui	t0,%hi(.LC3)
	fld	ft7,%lo(.LC3)(t0)
	fle.d	a0,ft6,ft7
	xori	a0,a0,1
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
	.word	-652835029
	.word	1072691150
	.align	3
.LC2:
	.word	-1143361196
	.word	1087631273
	.align	3
.LC3:
	.word	-910368069
	.word	1049323115
	.bss
	.align	3
	.type	y, @object
	.size	y, 2400
y:
	.zero	2400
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

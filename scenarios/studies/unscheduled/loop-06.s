	.file	"loop-06.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	kernel, @function
kernel:
	lui	a1,%hi(.LANCHOR0)
	addi	a2,a1,%lo(.LANCHOR0)
	lui	a7,%hi(.LC0)
	fld	fa5,%lo(.LC0)(a7)
	fsd	fa5,0(a2)
	lui	a0,%hi(b+8)
	addi	t0,a0,%lo(b+8)
	addi	t2,a1,%lo(.LANCHOR0)
	li	a6,1
	li	t1,24
.L3:
	mv	a5,t2
	mv	a4,t0
	fld	fa4,%lo(.LC0)(a7)
.L2:
	fld	ft0,0(a4)
	fld	fa3,0(a5)
	fmul.d	ft1,ft0,fa3
	fadd.d	fa4,fa4,ft1
	addi	a4,a4,192
	mv	a3,a5
	addi	a5,a5,-8
	bne	a2,a3,.L2
	fsd	fa4,8(t2)
	addi	a6,a6,1
	addi	t0,t0,8
	addi	t2,t2,8
	bne	a6,t1,.L3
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
	lui	t1,%hi(seed)
	lw	t3,%lo(seed)(t1)
	lui	a6,%hi(b)
	addi	t5,a6,%lo(b)
	addi	a2,t5,192
	li	a7,4096
	addi	ra,a7,704
	add	t0,t5,ra
	li	a0,1662976
	addi	t2,a0,1549
	li	a1,1013903360
	addi	s0,a1,863
	lui	a4,%hi(.LC1)
	fld	fa4,%lo(.LC1)(a4)
.L9:
	mv	t4,t5
.L8:
	mul	a5,t3,t2
	add	t3,a5,s0
	srli	a3,t3,12
	fcvt.d.w	fa5,a3
	fmul.d	ft0,fa5,fa4
	fsd	ft0,0(t4)
	addi	t4,t4,8
	bne	a2,t4,.L8
	addi	t5,t5,192
	addi	a2,a2,192
	bne	t0,a2,.L9
	sw	t3,%lo(seed)(t1)
	li	s0,45
.L10:
	call	kernel
	addi	s0,s0,-1
	bne	s0,zero,.L10
	lui	t6,%hi(.LANCHOR0)
	addi	a7,t6,%lo(.LANCHOR0)
	addi	t1,a7,192
	fcvt.d.w	ft3,x0
	lui	a6,%hi(.LC2)
	fld	fa3,%lo(.LC2)(a6)
.L11:
	fmul.d	ft1,ft3,fa3
	fld	ft2,0(a7)
	fadd.d	ft3,ft1,ft2
	addi	a7,a7,8
	bne	a7,t1,.L11
	lui	ra,%hi(.LC3)
	fld	ft4,%lo(.LC3)(ra)
	fsub.d	ft5,ft3,ft4
	fabs.d	ft6,ft5
	lui	t0,%hi(.LC4)
	fld	ft7,%lo(.LC4)(t0)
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
	.word	1202590843
	.word	1065646817
	.align	3
.LC1:
	.word	0
	.word	1049624576
	.align	3
.LC2:
	.word	-652835029
	.word	1072691150
	.align	3
.LC3:
	.word	2006397244
	.word	1072946611
	.align	3
.LC4:
	.word	-92380709
	.word	1034636731
	.bss
	.align	3
	.set	.LANCHOR0,. + 0
	.type	w, @object
	.size	w, 192
w:
	.zero	192
	.type	b, @object
	.size	b, 4608
b:
	.zero	4608
	.section	.sdata,"aw"
	.align	2
	.type	seed, @object
	.size	seed, 4
seed:
	.word	1

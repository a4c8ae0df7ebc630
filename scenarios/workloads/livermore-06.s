	.file	"livermore-06.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	kernel, @function
kernel:
	lui	a7,%hi(.LC0)
	fld	fa5,%lo(.LC0)(a7)
	lui	a1,%hi(.LANCHOR0)
	addi	a2,a1,%lo(.LANCHOR0)
	lui	a0,%hi(b+8)
	fsd	fa5,0(a2)
	addi	a0,a0,%lo(b+8)
	addi	a1,a1,%lo(.LANCHOR0)
	li	a6,1
	li	t1,24
.L3:
	fld	fa5,%lo(.LC0)(a7)
	mv	a5,a1
	mv	a4,a0
.L2:
	fld	fa3,0(a4)
	fld	fa4,0(a5)
	mv	a3,a5
	addi	a4,a4,192
	fmadd.d	fa5,fa3,fa4,fa5
	addi	a5,a5,-8
	bne	a2,a3,.L2
	fsd	fa5,8(a1)
	addi	a6,a6,1
	addi	a0,a0,8
	addi	a1,a1,8
	bne	a6,t1,.L3
	ret
	.size	kernel, .-kernel
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	lui	t1,%hi(seed)
	lui	a4,%hi(.LC1)
	lui	a6,%hi(b)
	li	a7,4096
	lw	a5,%lo(seed)(t1)
	fld	fa4,%lo(.LC1)(a4)
	addi	sp,sp,-16
	addi	a6,a6,%lo(b)
	addi	a7,a7,704
	li	a0,1662976
	li	a1,1013903360
	sw	ra,12(sp)
	sw	s0,8(sp)
	addi	a2,a6,192
	add	a7,a6,a7
	addi	a0,a0,1549
	addi	a1,a1,863
.L9:
	mv	a4,a6
.L8:
	mul	a5,a5,a0
	addi	a4,a4,8
	add	a5,a5,a1
	srli	a3,a5,12
	fcvt.d.w	fa5,a3
	fmul.d	fa5,fa5,fa4
	fsd	fa5,-8(a4)
	bne	a2,a4,.L8
	addi	a2,a2,192
	addi	a6,a6,192
	bne	a7,a2,.L9
	sw	a5,%lo(seed)(t1)
	li	s0,45
.L10:
	addi	s0,s0,-1
	call	kernel
	bne	s0,zero,.L10
	lui	a5,%hi(.LC2)
	fld	fa3,%lo(.LC2)(a5)
	fcvt.d.w	fa5,x0
	lui	a5,%hi(.LANCHOR0)
	addi	a5,a5,%lo(.LANCHOR0)
	addi	a4,a5,192
.L11:
	fld	fa4,0(a5)
	addi	a5,a5,8
	fmadd.d	fa5,fa5,fa3,fa4
	bne	a5,a4,.L11
	lui	a5,%hi(.LC3)
	fld	fa4,%lo(.LC3)(a5)
	lui	a5,%hi(.LC4)
	lw	ra,12(sp)
	fsub.d	fa5,fa5,fa4
	fld	fa4,%lo(.LC4)(a5)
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

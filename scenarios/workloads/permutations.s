	.file	"permutations.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	permute, @function
permute:
	li	a5,6
	beq	a0,a5,.L2
	addi	sp,sp,-32
	sw	s1,20(sp)
	sw	ra,28(sp)
	sw	s0,24(sp)
	sw	s2,16(sp)
	sw	s3,12(sp)
	sw	s4,8(sp)
	mv	s1,a0
	bgt	a0,a5,.L1
	lui	s0,%hi(.LANCHOR0)
	slli	a5,a0,2
	addi	s0,s0,%lo(.LANCHOR0)
	add	s0,s0,a5
	addi	s4,a0,1
	mv	s2,s0
	li	s3,7
.L5:
	lw	a4,0(s0)
	lw	a5,0(s2)
	mv	a0,s4
	sw	a4,0(s2)
	sw	a5,0(s0)
	call	permute
	lw	a4,0(s0)
	lw	a5,0(s2)
	addi	s1,s1,1
	sw	a4,0(s2)
	sw	a5,0(s0)
	addi	s0,s0,4
	bne	s1,s3,.L5
.L1:
	lw	ra,28(sp)
	lw	s0,24(sp)
	lw	s1,20(sp)
	lw	s2,16(sp)
	lw	s3,12(sp)
	lw	s4,8(sp)
	addi	sp,sp,32
	jr	ra
.L2:
	lui	a4,%hi(.LANCHOR0)
	addi	a4,a4,%lo(.LANCHOR0)
	lw	a5,0(a4)
	lw	a4,24(a4)
	lui	a2,%hi(orders)
	lui	a3,%hi(products)
	mul	a5,a5,a4
	lw	a1,%lo(products)(a3)
	lw	a4,%lo(orders)(a2)
	addi	a4,a4,1
	sw	a4,%lo(orders)(a2)
	add	a5,a5,a1
	sw	a5,%lo(products)(a3)
	ret
	.size	permute, .-permute
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	addi	sp,sp,-16
	li	a0,0
	sw	ra,12(sp)
	call	permute
	lui	a5,%hi(orders)
	lw	a4,%lo(orders)(a5)
	li	a5,4096
	addi	a5,a5,944
	li	a0,1
	bne	a4,a5,.L13
	lui	a5,%hi(products)
	lw	a0,%lo(products)(a5)
	li	a5,-77824
	addi	a5,a5,544
	add	a0,a0,a5
	snez	a0,a0
.L13:
	lw	ra,12(sp)
	addi	sp,sp,16
	jr	ra
	.size	main, .-main
	.data
	.align	2
	.set	.LANCHOR0,. + 0
	.type	items, @object
	.size	items, 28
items:
	.word	1
	.word	2
	.word	3
	.word	4
	.word	5
	.word	6
	.word	7
	.section	.sbss,"aw",@nobits
	.align	2
	.type	products, @object
	.size	products, 4
products:
	.zero	4
	.type	orders, @object
	.size	orders, 4
orders:
	.zero	4

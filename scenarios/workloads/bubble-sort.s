	.file	"bubble-sort.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.globl	sort
	.type	sort, @function
sort:
	lui	a0,%hi(.LANCHOR0)
	addi	a0,a0,%lo(.LANCHOR0)
	addi	a2,a0,996
	li	a1,249
.L4:
	mv	a5,a0
.L3:
	lw	a4,0(a5)
	lw	a3,4(a5)
	ble	a4,a3,.L2
	sw	a3,0(a5)
	sw	a4,4(a5)
.L2:
	addi	a5,a5,4
	bne	a2,a5,.L3
	addi	a1,a1,-1
	addi	a2,a2,-4
	bne	a1,zero,.L4
	ret
	.size	sort, .-sort
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	addi	sp,sp,-16
	lui	a4,%hi(.LANCHOR0)
	sw	s0,8(sp)
	li	a1,1662976
	addi	s0,a4,%lo(.LANCHOR0)
	li	a2,1013903360
	sw	s1,4(sp)
	sw	s2,0(sp)
	sw	ra,12(sp)
	addi	s2,a4,%lo(.LANCHOR0)
	addi	a0,s0,1000
	addi	a4,a4,%lo(.LANCHOR0)
	li	s1,0
	li	a5,1
	addi	a1,a1,1549
	addi	a2,a2,863
.L9:
	mul	a5,a5,a1
	addi	a4,a4,4
	add	a5,a5,a2
	srli	a3,a5,12
	sw	a3,-4(a4)
	add	s1,s1,a3
	bne	a0,a4,.L9
	call	sort
	lw	a3,0(s2)
	addi	a5,s0,4
	li	a4,1
	sub	a0,s1,a3
	li	a1,250
.L10:
	lw	a3,0(a5)
	lw	a2,-4(a5)
	addi	a4,a4,1
	sub	a0,a0,a3
	bgt	a2,a3,.L18
	addi	a5,a5,4
	bne	a4,a1,.L10
	snez	a0,a0
.L8:
	lw	ra,12(sp)
	lw	s0,8(sp)
	lw	s1,4(sp)
	lw	s2,0(sp)
	addi	sp,sp,16
	jr	ra
.L18:
	li	a0,1
	j	.L8
	.size	main, .-main
	.bss
	.align	2
	.set	.LANCHOR0,. + 0
	.type	items, @object
	.size	items, 1000
items:
	.zero	1000

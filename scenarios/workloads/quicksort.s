	.file	"quicksort.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	sort, @function
sort:
	addi	sp,sp,-32
	sw	s1,20(sp)
	sw	s2,16(sp)
	lui	s1,%hi(items)
	li	s2,1073741824
	sw	s3,12(sp)
	sw	ra,28(sp)
	sw	s0,24(sp)
	mv	s3,a1
	addi	s1,s1,%lo(items)
	addi	s2,s2,-1
.L11:
	add	a4,a0,s3
	srli	a5,a4,31
	add	a5,a5,a4
	srai	a5,a5,1
	slli	a5,a5,2
	add	a5,s1,a5
	lw	a2,0(a5)
	mv	a1,s3
	mv	s0,a0
.L6:
	bgt	s0,a1,.L7
.L26:
	slli	t1,s0,2
	add	a5,s1,t1
	lw	a3,0(a5)
	slli	a7,a1,2
	addi	a4,s0,1
	add	a6,s1,a7
	slli	a5,a4,2
	lw	a6,0(a6)
	add	a5,s1,a5
	bgt	a2,a3,.L3
	j	.L24
.L25:
	addi	a4,a4,1
.L3:
	lw	a3,0(a5)
	mv	s0,a4
	addi	a5,a5,4
	blt	a3,a2,.L25
	bge	a2,a6,.L4
.L12:
	add	a5,a1,s2
	slli	a5,a5,2
	add	a5,s1,a5
.L5:
	lw	a6,0(a5)
	addi	a1,a1,-1
	addi	a5,a5,-4
	bgt	a6,a2,.L5
.L4:
	blt	a1,s0,.L6
	slli	t1,s0,2
	slli	a7,a1,2
.L13:
	add	t1,s1,t1
	sw	a6,0(t1)
	add	a7,s1,a7
	sw	a3,0(a7)
	addi	a1,a1,-1
	addi	s0,s0,1
	ble	s0,a1,.L26
.L7:
	bgt	a1,a0,.L27
	bge	s0,s3,.L28
.L14:
	mv	a0,s0
	j	.L11
.L24:
	blt	a2,a6,.L12
	j	.L13
.L27:
	call	sort
	blt	s0,s3,.L14
.L28:
	lw	ra,28(sp)
	lw	s0,24(sp)
	lw	s1,20(sp)
	lw	s2,16(sp)
	lw	s3,12(sp)
	addi	sp,sp,32
	jr	ra
	.size	sort, .-sort
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	addi	sp,sp,-32
	sw	s3,12(sp)
	li	a2,12288
	lui	s3,%hi(items)
	sw	s0,24(sp)
	addi	a2,a2,-688
	addi	s0,s3,%lo(items)
	li	a0,1662976
	li	a1,1013903360
	sw	s1,20(sp)
	sw	ra,28(sp)
	sw	s2,16(sp)
	add	a2,s0,a2
	addi	a4,s3,%lo(items)
	li	s1,0
	li	a5,1
	addi	a0,a0,1549
	addi	a1,a1,863
.L30:
	mul	a5,a5,a0
	addi	a4,a4,4
	add	a5,a5,a1
	srli	a3,a5,12
	sw	a3,-4(a4)
	add	s1,s1,a3
	bne	a2,a4,.L30
	li	s2,4096
	addi	a1,s2,-1197
	li	a0,0
	call	sort
	lw	a3,%lo(items)(s3)
	addi	a5,s0,4
	li	a4,1
	sub	a0,s1,a3
	addi	a1,s2,-1196
.L31:
	lw	a3,0(a5)
	lw	a2,-4(a5)
	addi	a4,a4,1
	sub	a0,a0,a3
	bgt	a2,a3,.L39
	addi	a5,a5,4
	bne	a4,a1,.L31
	snez	a0,a0
.L29:
	lw	ra,28(sp)
	lw	s0,24(sp)
	lw	s1,20(sp)
	lw	s2,16(sp)
	lw	s3,12(sp)
	addi	sp,sp,32
	jr	ra
.L39:
	li	a0,1
	j	.L29
	.size	main, .-main
	.bss
	.align	2
	.type	items, @object
	.size	items, 11600
items:
	.zero	11600

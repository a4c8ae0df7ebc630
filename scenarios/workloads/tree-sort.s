	.file	"tree-sort.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	flatten, @function
flatten:
	beq	a0,zero,.L58
	addi	sp,sp,-48
	sw	s4,24(sp)
	sw	ra,44(sp)
	sw	s0,40(sp)
	sw	s1,36(sp)
	sw	s2,32(sp)
	sw	s3,28(sp)
	sw	s5,20(sp)
	sw	s6,16(sp)
	sw	s7,12(sp)
	sw	s8,8(sp)
	mv	s4,a0
.L2:
	lw	s6,4(s4)
	beq	s6,zero,.L6
.L3:
	lw	s7,4(s6)
	beq	s7,zero,.L8
.L5:
	lw	s8,4(s7)
	beq	s8,zero,.L10
.L7:
	lw	s0,4(s8)
	beq	s0,zero,.L12
.L9:
	lw	s2,4(s0)
	beq	s2,zero,.L14
.L11:
	lw	s5,4(s2)
	beq	s5,zero,.L16
.L13:
	lw	s1,4(s5)
	beq	s1,zero,.L18
.L15:
	lw	s3,4(s1)
	beq	s3,zero,.L19
.L17:
	lw	a0,4(s3)
	call	flatten
	lw	a5,0(s3)
	lw	s3,8(s3)
	addi	a1,a0,4
	sw	a5,0(a0)
	bne	s3,zero,.L17
.L19:
	lw	a5,0(s1)
	lw	s1,8(s1)
	addi	a1,a1,4
	sw	a5,-4(a1)
	bne	s1,zero,.L15
.L18:
	lw	a5,0(s5)
	lw	s5,8(s5)
	addi	a1,a1,4
	sw	a5,-4(a1)
	bne	s5,zero,.L13
.L16:
	lw	a5,0(s2)
	lw	s2,8(s2)
	addi	a1,a1,4
	sw	a5,-4(a1)
	bne	s2,zero,.L11
.L14:
	lw	a5,0(s0)
	lw	s0,8(s0)
	addi	a1,a1,4
	sw	a5,-4(a1)
	bne	s0,zero,.L9
.L12:
	lw	a5,0(s8)
	lw	s8,8(s8)
	addi	a1,a1,4
	sw	a5,-4(a1)
	bne	s8,zero,.L7
.L10:
	lw	a5,0(s7)
	lw	s7,8(s7)
	addi	a1,a1,4
	sw	a5,-4(a1)
	bne	s7,zero,.L5
.L8:
	lw	a5,0(s6)
	lw	s6,8(s6)
	addi	a1,a1,4
	sw	a5,-4(a1)
	bne	s6,zero,.L3
.L6:
	lw	a5,0(s4)
	lw	s4,8(s4)
	addi	a1,a1,4
	sw	a5,-4(a1)
	bne	s4,zero,.L2
	lw	ra,44(sp)
	lw	s0,40(sp)
	lw	s1,36(sp)
	lw	s2,32(sp)
	lw	s3,28(sp)
	lw	s4,24(sp)
	lw	s5,20(sp)
	lw	s6,16(sp)
	lw	s7,12(sp)
	lw	s8,8(sp)
	mv	a0,a1
	addi	sp,sp,48
	jr	ra
.L58:
	mv	a0,a1
	ret
	.size	flatten, .-flatten
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	addi	sp,sp,-48
	sw	s2,32(sp)
	sw	s3,28(sp)
	li	s2,8192
	lui	s3,%hi(items)
	sw	s0,40(sp)
	addi	s2,s2,-192
	addi	s0,s3,%lo(items)
	li	a1,1662976
	li	a2,1013903360
	sw	s1,36(sp)
	sw	ra,44(sp)
	add	s2,s0,s2
	addi	a4,s3,%lo(items)
	li	s1,0
	li	a5,1
	addi	a1,a1,1549
	addi	a2,a2,863
.L63:
	mul	a5,a5,a1
	addi	a4,a4,4
	add	a5,a5,a2
	srli	a3,a5,12
	sw	a3,-4(a4)
	add	s1,s1,a3
	bne	s2,a4,.L63
	mv	a0,s0
	lw	a2,0(a0)
	lui	a1,%hi(nodes)
	addi	a1,a1,%lo(nodes)
	li	a6,24576
	addi	a6,a6,-576
	sw	zero,12(sp)
	li	a5,0
	sw	a2,0(a1)
	add	a6,a1,a6
	beq	a5,zero,.L74
.L67:
	lw	a3,0(a5)
	addi	a4,a5,8
	bge	a2,a3,.L66
	addi	a4,a5,4
.L66:
	lw	a5,0(a4)
	bne	a5,zero,.L67
	sw	a1,0(a4)
	addi	a1,a1,12
	addi	a0,a0,4
	beq	a1,a6,.L68
.L81:
	lw	a2,0(a0)
	lw	a5,12(sp)
	sw	a2,0(a1)
	bne	a5,zero,.L67
.L74:
	sw	a1,12(sp)
	addi	a1,a1,12
	addi	a4,sp,12
	addi	a0,a0,4
	bne	a1,a6,.L81
.L68:
	lw	a0,12(sp)
	addi	a1,s3,%lo(items)
	call	flatten
	li	a4,1
	beq	s2,a0,.L82
.L62:
	lw	ra,44(sp)
	lw	s0,40(sp)
	lw	s1,36(sp)
	lw	s2,32(sp)
	lw	s3,28(sp)
	mv	a0,a4
	addi	sp,sp,48
	jr	ra
.L82:
	lw	a4,%lo(items)(s3)
	addi	a5,s0,4
	li	a3,1
	sub	a4,s1,a4
	li	a0,2000
.L71:
	lw	a2,0(a5)
	lw	a1,-4(a5)
	addi	a3,a3,1
	sub	a4,a4,a2
	bgt	a1,a2,.L83
	addi	a5,a5,4
	bne	a3,a0,.L71
	snez	a4,a4
	j	.L62
.L83:
	li	a4,1
	j	.L62
	.size	main, .-main
	.bss
	.align	2
	.type	nodes, @object
	.size	nodes, 24000
nodes:
	.zero	24000
	.type	items, @object
	.size	items, 8000
items:
	.zero	8000

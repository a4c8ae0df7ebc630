	.file	"queens.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	count_from, @function
count_from:
	addi	sp,sp,-32
	sw	s5,4(sp)
	sw	ra,28(sp)
	sw	s0,24(sp)
	sw	s1,20(sp)
	sw	s2,16(sp)
	sw	s3,12(sp)
	sw	s4,8(sp)
	sw	s6,0(sp)
	li	a5,8
	li	s5,1
	beq	a0,a5,.L1
	lui	s1,%hi(.LANCHOR0)
	addi	s1,s1,%lo(.LANCHOR0)
	lui	s0,%hi(columns)
	addi	s2,s1,16
	addi	s0,s0,%lo(columns)
	addi	a5,a0,7
	add	s1,s1,a5
	add	s2,s2,a0
	addi	s4,s0,8
	li	s5,0
	li	s6,1
	addi	s3,a0,1
.L4:
	lbu	a5,0(s0)
	bne	a5,zero,.L3
	lbu	a5,0(s2)
	bne	a5,zero,.L3
	lbu	a5,0(s1)
	mv	a0,s3
	bne	a5,zero,.L3
	sb	s6,0(s1)
	sb	s6,0(s2)
	sb	s6,0(s0)
	call	count_from
	add	s5,s5,a0
	sb	zero,0(s1)
	sb	zero,0(s2)
	sb	zero,0(s0)
.L3:
	addi	s0,s0,1
	addi	s1,s1,-1
	addi	s2,s2,1
	bne	s0,s4,.L4
.L1:
	lw	ra,28(sp)
	lw	s0,24(sp)
	lw	s1,20(sp)
	lw	s2,16(sp)
	lw	s3,12(sp)
	lw	s4,8(sp)
	lw	s6,0(sp)
	mv	a0,s5
	lw	s5,4(sp)
	addi	sp,sp,32
	jr	ra
	.size	count_from, .-count_from
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	addi	sp,sp,-16
	li	a0,0
	sw	ra,12(sp)
	call	count_from
	lw	ra,12(sp)
	addi	a0,a0,-92
	snez	a0,a0
	addi	sp,sp,16
	jr	ra
	.size	main, .-main
	.bss
	.align	2
	.set	.LANCHOR0,. + 0
	.type	falling, @object
	.size	falling, 15
falling:
	.zero	15
	.zero	1
	.type	rising, @object
	.size	rising, 15
rising:
	.zero	15
	.section	.sbss,"aw",@nobits
	.align	2
	.type	columns, @object
	.size	columns, 8
columns:
	.zero	8

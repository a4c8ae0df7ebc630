	.file	"towers.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	move_tower, @function
move_tower:
	addi	sp,sp,-32
	sw	s0,24(sp)
	sw	s1,20(sp)
	sw	s2,16(sp)
	sw	s3,12(sp)
	mv	s2,a2
	mv	s3,a3
	sw	s4,8(sp)
	sw	s5,4(sp)
	sw	s6,0(sp)
	mv	s1,a0
	mv	s0,a1
	sw	ra,28(sp)
	li	s4,1
	lui	s5,%hi(moves)
	lui	s6,%hi(illegal_moves)
	mv	a2,s3
	mv	a1,s0
	addi	a0,s1,-1
	mv	a3,s2
	beq	s1,s4,.L2
.L8:
	call	move_tower
.L2:
	lw	a5,0(s0)
	mv	a0,s0
	lw	a1,%lo(moves)(s5)
	addi	a4,a5,-1
	sw	a4,0(s0)
	lw	a4,0(s2)
	slli	a5,a5,2
	add	s0,s0,a5
	slli	a5,a4,2
	add	a5,s2,a5
	lw	a3,4(s0)
	lw	a2,4(a5)
	addi	a4,a4,1
	addi	a1,a1,1
	blt	a3,a2,.L3
	lw	a2,%lo(illegal_moves)(s6)
	addi	a2,a2,1
	sw	a2,%lo(illegal_moves)(s6)
.L3:
	sw	a4,0(s2)
	sw	a3,8(a5)
	sw	a1,%lo(moves)(s5)
	beq	s1,s4,.L1
	mv	s0,s3
	addi	s1,s1,-1
	mv	s3,a0
	mv	a2,s3
	mv	a1,s0
	addi	a0,s1,-1
	mv	a3,s2
	bne	s1,s4,.L8
	j	.L2
.L1:
	lw	ra,28(sp)
	lw	s0,24(sp)
	lw	s1,20(sp)
	lw	s2,16(sp)
	lw	s3,12(sp)
	lw	s4,8(sp)
	lw	s5,4(sp)
	lw	s6,0(sp)
	addi	sp,sp,32
	jr	ra
	.size	move_tower, .-move_tower
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	addi	sp,sp,-16
	lui	a1,%hi(.LANCHOR0)
	sw	s0,8(sp)
	addi	s0,a1,%lo(.LANCHOR0)
	sw	ra,12(sp)
	addi	a4,s0,4
	li	a5,13
.L10:
	sw	a5,0(a4)
	addi	a5,a5,-1
	addi	a4,a4,4
	bne	a5,zero,.L10
	li	a5,13
	sw	a5,116(s0)
	sw	a5,60(s0)
	addi	a3,s0,56
	li	a5,12
	addi	a2,s0,112
	addi	a1,a1,%lo(.LANCHOR0)
	li	a0,12
	sw	a5,0(s0)
	call	move_tower
	addi	a4,s0,116
	li	a5,13
.L12:
	lw	a3,0(a4)
	addi	a4,a4,4
	bne	a3,a5,.L13
	addi	a5,a5,-1
	bne	a5,zero,.L12
	lw	a4,112(s0)
	li	a5,12
	li	a0,1
	beq	a4,a5,.L19
.L9:
	lw	ra,12(sp)
	lw	s0,8(sp)
	addi	sp,sp,16
	jr	ra
.L13:
	li	a0,1
	j	.L9
.L19:
	lui	a5,%hi(illegal_moves)
	lw	a5,%lo(illegal_moves)(a5)
	bne	a5,zero,.L9
	lui	a5,%hi(moves)
	lw	a0,%lo(moves)(a5)
	li	a5,-4096
	addi	a5,a5,1
	add	a0,a0,a5
	snez	a0,a0
	j	.L9
	.size	main, .-main
	.bss
	.align	2
	.set	.LANCHOR0,. + 0
	.type	pegs, @object
	.size	pegs, 168
pegs:
	.zero	168
	.section	.sbss,"aw",@nobits
	.align	2
	.type	illegal_moves, @object
	.size	illegal_moves, 4
illegal_moves:
	.zero	4
	.type	moves, @object
	.size	moves, 4
moves:
	.zero	4

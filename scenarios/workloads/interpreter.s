	.file	"interpreter.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	multiply, @function
multiply:
	mul	a0,a0,a1
	ret
	.size	multiply, .-multiply
	.align	2
	.type	modulo, @function
modulo:
	rem	a0,a0,a1
	ret
	.size	modulo, .-modulo
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	addi	sp,sp,-32
	lui	a4,%hi(.LANCHOR1)
	sw	s0,24(sp)
	sw	s2,16(sp)
	lui	s0,%hi(.LANCHOR0)
	lui	s2,%hi(.L8)
	sw	s1,20(sp)
	sw	s3,12(sp)
	sw	s4,8(sp)
	sw	s5,4(sp)
	sw	ra,28(sp)
	addi	s5,s0,%lo(.LANCHOR0)
	sw	s6,0(sp)
	li	a5,0
	li	a3,2
	addi	s0,s0,%lo(.LANCHOR0)
	addi	s4,a4,%lo(.LANCHOR1)
	addi	s1,a4,%lo(.LANCHOR1)
	li	s3,8
	addi	s2,s2,%lo(.L8)
.L5:
	slli	a4,a5,16
	srli	a4,a4,16
	addi	s0,s0,4
	bgtu	a4,s3,.L18
	slli	a5,a5,2
	add	a5,a5,s2
	lw	a5,0(a5)
	jr	a5
	.section	.rodata
	.align	2
	.align	2
.L8:
	.word	.L16
	.word	.L15
	.word	.L14
	.word	.L13
	.word	.L12
	.word	.L22
	.word	.L10
	.word	.L9
	.word	.L7
	.section	.text.startup
.L9:
	lw	a4,-4(s1)
	lw	a5,0(s1)
	addi	s1,s1,-8
	bge	a4,a5,.L17
.L22:
	slli	a3,a3,2
	add	s0,s5,a3
.L17:
	lh	a3,2(s0)
	lh	a5,0(s0)
	j	.L5
.L12:
	lui	a5,%hi(functions)
	slli	a3,a3,2
	addi	a5,a5,%lo(functions)
	add	a5,a5,a3
	lw	a1,0(s1)
	lw	a0,-4(s1)
	lw	a5,0(a5)
	addi	s6,s1,-4
	jalr	a5
	sw	a0,-4(s1)
	mv	s1,s6
	j	.L17
.L13:
	slli	a3,a3,2
	add	a3,s4,a3
	lw	a5,32(a3)
	addi	a5,a5,1
	sw	a5,32(a3)
	j	.L17
.L14:
	lw	a5,0(s1)
	slli	a3,a3,2
	add	a3,s4,a3
	sw	a5,32(a3)
	addi	s1,s1,-4
	j	.L17
.L15:
	slli	a3,a3,2
	add	a3,s4,a3
	lw	a5,32(a3)
	addi	s1,s1,4
	sw	a5,0(s1)
	j	.L17
.L16:
	sw	a3,4(s1)
	addi	s1,s1,4
	j	.L17
.L7:
	slli	a3,a3,2
	add	a5,s4,a3
	lw	a0,32(a5)
.L6:
	lw	ra,28(sp)
	lw	s0,24(sp)
	addi	a0,a0,-78
	lw	s1,20(sp)
	lw	s2,16(sp)
	lw	s3,12(sp)
	lw	s4,8(sp)
	lw	s5,4(sp)
	lw	s6,0(sp)
	snez	a0,a0
	addi	sp,sp,32
	jr	ra
.L10:
	lw	a5,0(s1)
	addi	s1,s1,-4
	bne	a5,zero,.L17
	j	.L22
.L18:
	li	a0,-1
	j	.L6
	.size	main, .-main
	.bss
	.align	2
	.set	.LANCHOR1,. + 0
	.type	stack, @object
	.size	stack, 32
stack:
	.zero	32
	.type	variables, @object
	.size	variables, 12
variables:
	.zero	12
	.section	.rodata
	.align	2
	.set	.LANCHOR0,. + 0
	.type	count_primes, @object
	.size	count_primes, 84
count_primes:
	.half	0
	.half	2
	.half	2
	.half	0
	.half	0
	.half	2
	.half	2
	.half	1
	.half	1
	.half	0
	.half	1
	.half	1
	.half	1
	.half	1
	.half	4
	.half	0
	.half	7
	.half	15
	.half	1
	.half	0
	.half	1
	.half	1
	.half	4
	.half	1
	.half	6
	.half	16
	.half	3
	.half	1
	.half	5
	.half	4
	.half	3
	.half	2
	.half	3
	.half	0
	.half	1
	.half	0
	.half	0
	.half	400
	.half	7
	.half	2
	.half	8
	.half	2
	.section	.srodata,"a"
	.align	2
	.type	functions, @object
	.size	functions, 8
functions:
	.word	multiply
	.word	modulo

	.file	"matrix-multiply.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	multiply, @function
multiply:
	lui	t4,%hi(product)
	li	t5,4096
	addi	t4,t4,%lo(product)
	addi	t5,t5,1088
	lui	t2,%hi(right+5184)
	lui	t3,%hi(right+5328)
	lui	t0,%hi(left)
	li	t1,-4096
	add	t5,t4,t5
	li	t6,0
	addi	t2,t2,%lo(right+5184)
	addi	t3,t3,%lo(right+5328)
	addi	t0,t0,%lo(left)
	addi	t1,t1,-1088
.L2:
	slli	a7,t6,3
	add	a7,a7,t6
	slli	a7,a7,4
	mv	a0,t2
	add	a7,t0,a7
	mv	a6,t4
.L6:
	add	a5,a0,t1
	mv	a3,a7
	li	a2,0
.L3:
	lw	a4,0(a3)
	lw	a1,0(a5)
	addi	a5,a5,144
	addi	a3,a3,4
	mul	a4,a4,a1
	add	a2,a2,a4
	bne	a5,a0,.L3
	sw	a2,0(a6)
	addi	a0,a5,4
	addi	a6,a6,4
	bne	a0,t3,.L6
	addi	t4,t4,144
	addi	t6,t6,1
	bne	t4,t5,.L2
	ret
	.size	multiply, .-multiply
	.align	2
	.type	apply, @function
apply:
	li	a5,4096
	mv	a7,a0
	addi	a5,a5,1232
	mv	t1,a1
	mv	a6,a2
	addi	a0,a0,144
	add	a7,a7,a5
.L10:
	addi	a5,a0,-144
	mv	a3,t1
	li	a2,0
.L11:
	lw	a4,0(a5)
	lw	a1,0(a3)
	addi	a5,a5,4
	addi	a3,a3,4
	mul	a4,a4,a1
	add	a2,a2,a4
	bne	a5,a0,.L11
	sw	a2,0(a6)
	addi	a0,a5,144
	addi	a6,a6,4
	bne	a0,a7,.L10
	ret
	.size	apply, .-apply
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	addi	sp,sp,-592
	sw	s0,584(sp)
	sw	s1,580(sp)
	lui	s0,%hi(left)
	lui	s1,%hi(right)
	li	t4,4096
	addi	t1,s1,%lo(right)
	addi	a7,s0,%lo(left)
	addi	t4,t4,1088
	li	a1,1662976
	li	a2,1013903360
	sw	ra,588(sp)
	mv	t3,sp
	addi	a7,a7,144
	add	t4,t1,t4
	li	a5,1
	addi	a1,a1,1549
	addi	a2,a2,863
.L16:
	mul	a5,a5,a1
	addi	a4,a7,-144
	mv	a3,t1
	add	a5,a5,a2
	srli	a6,a5,12
	ori	a6,a6,1
	sw	a6,0(t3)
.L15:
	mul	a5,a5,a1
	addi	a4,a4,4
	addi	a3,a3,4
	add	a5,a5,a2
	mul	a6,a5,a1
	srli	a5,a5,12
	sw	a5,-4(a4)
	add	a5,a6,a2
	srli	a6,a5,12
	sw	a6,-4(a3)
	bne	a4,a7,.L15
	addi	t1,t1,144
	addi	t3,t3,4
	addi	a7,a4,144
	bne	t1,t4,.L16
	call	multiply
	addi	a2,sp,144
	mv	a1,sp
	addi	a0,s1,%lo(right)
	call	apply
	addi	a2,sp,288
	addi	a1,sp,144
	addi	a0,s0,%lo(left)
	call	apply
	lui	a0,%hi(product)
	mv	a1,sp
	addi	a2,sp,432
	addi	a0,a0,%lo(product)
	call	apply
	addi	a5,sp,432
	addi	a4,sp,288
	addi	a1,sp,576
	j	.L18
.L25:
	beq	a5,a1,.L24
.L18:
	lw	a2,0(a5)
	lw	a3,0(a4)
	addi	a5,a5,4
	addi	a4,a4,4
	beq	a2,a3,.L25
	li	a0,1
.L14:
	lw	ra,588(sp)
	lw	s0,584(sp)
	lw	s1,580(sp)
	addi	sp,sp,592
	jr	ra
.L24:
	li	a0,0
	j	.L14
	.size	main, .-main
	.bss
	.align	2
	.type	product, @object
	.size	product, 5184
product:
	.zero	5184
	.type	right, @object
	.size	right, 5184
right:
	.zero	5184
	.type	left, @object
	.size	left, 5184
left:
	.zero	5184

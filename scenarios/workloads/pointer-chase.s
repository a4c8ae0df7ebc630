	.file	"pointer-chase.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	lui	a4,%hi(nodes)
	li	a0,32768
	li	a2,12288
	li	a1,20480
	addi	a6,a4,%lo(nodes)
	addi	a2,a2,57
	addi	a4,a4,%lo(nodes)
	li	a3,0
	addi	a7,a0,-1
	addi	a1,a1,-403
.L2:
	and	a5,a2,a7
	slli	a5,a5,6
	add	a5,a6,a5
	sw	a3,4(a4)
	sw	a5,0(a4)
	addi	a3,a3,1
	add	a2,a2,a1
	addi	a4,a4,64
	bne	a3,a0,.L2
	li	a4,131072
	li	a3,0
	mv	a5,a6
.L3:
	lw	a2,4(a5)
	addi	a4,a4,-1
	lw	a5,0(a5)
	add	a3,a3,a2
	bne	a4,zero,.L3
	li	a0,1
	beq	a5,a6,.L9
	ret
.L9:
	li	a5,-2147418112
	add	a3,a3,a5
	snez	a0,a3
	ret
	.size	main, .-main
	.bss
	.align	6
	.type	nodes, @object
	.size	nodes, 2097152
nodes:
	.zero	2097152

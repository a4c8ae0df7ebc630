	.file	"puzzle.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	pack, @function
pack:
	addi	sp,sp,-32
	sw	s4,8(sp)
	sw	ra,28(sp)
	lui	s4,%hi(.LANCHOR0)
	sw	s0,24(sp)
	sw	s1,20(sp)
	sw	s2,16(sp)
	sw	s3,12(sp)
	sw	s5,4(sp)
	sw	s6,0(sp)
	li	a5,43
	addi	s4,s4,%lo(.LANCHOR0)
	beq	a0,a5,.L2
	lui	s4,%hi(.LANCHOR0)
	addi	s4,s4,%lo(.LANCHOR0)
	mv	s0,a0
	add	a5,s4,a0
	li	a3,43
	j	.L3
.L4:
	addi	s0,s0,1
	beq	s0,a3,.L2
.L3:
	lbu	a4,0(a5)
	addi	a5,a5,1
	bne	a4,zero,.L4
	lui	s3,%hi(.LANCHOR1)
	addi	s3,s3,%lo(.LANCHOR1)
	lui	s5,%hi(.LANCHOR2)
	addi	s1,s3,8
	addi	s5,s5,%lo(.LANCHOR2)
	addi	s3,s3,104
	li	s6,1
	add	s2,s4,s0
	j	.L5
.L7:
	addi	s1,s1,24
	beq	s1,s3,.L1
.L5:
	lw	a1,-8(s1)
	slli	a6,a1,2
	add	a5,s5,a6
	lw	a0,0(a5)
	beq	a0,zero,.L7
	lw	a2,-4(s1)
	ble	a2,s6,.L8
	addi	a4,s1,4
	li	a3,1
.L9:
	lw	a5,0(a4)
	addi	a3,a3,1
	addi	a4,a4,4
	add	a5,s2,a5
	lbu	a5,0(a5)
	bne	a5,zero,.L7
	bne	a3,a2,.L9
	addi	a0,a0,-1
	add	a6,s5,a6
	sw	a0,0(a6)
	andi	a1,a1,0xff
	mv	a3,s1
	li	a4,0
	add	a0,s4,s0
.L10:
	lw	a5,0(a3)
	addi	a4,a4,1
	addi	a3,a3,4
	add	a5,a0,a5
	sb	a1,0(a5)
	bne	a4,a2,.L10
.L12:
	addi	a0,s0,1
	call	pack
	lw	a2,-4(s1)
	ble	a2,zero,.L13
	mv	a3,s1
	li	a4,0
	add	a1,s4,s0
.L14:
	lw	a5,0(a3)
	addi	a4,a4,1
	addi	a3,a3,4
	add	a5,a1,a5
	sb	zero,0(a5)
	bne	a4,a2,.L14
.L13:
	lw	a5,-8(s1)
	addi	s1,s1,24
	slli	a5,a5,2
	add	a5,s5,a5
	lw	a4,0(a5)
	addi	a4,a4,1
	sw	a4,0(a5)
	bne	s1,s3,.L5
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
.L2:
	lbu	a5,21(s4)
	lui	a2,%hi(packings)
	lui	a3,%hi(cubes_at_centre)
	lw	a4,%lo(packings)(a2)
	lw	a1,%lo(cubes_at_centre)(a3)
	addi	a5,a5,-2
	seqz	a5,a5
	addi	a4,a4,1
	add	a5,a5,a1
	sw	a4,%lo(packings)(a2)
	sw	a5,%lo(cubes_at_centre)(a3)
	j	.L1
.L8:
	addi	a0,a0,-1
	sw	a0,0(a5)
	bne	a2,s6,.L12
	lw	a4,0(s1)
	add	a5,s4,s0
	add	a5,a5,a4
	sb	a1,0(a5)
	j	.L12
	.size	pack, .-pack
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	addi	sp,sp,-16
	lui	a2,%hi(.LANCHOR0)
	sw	ra,12(sp)
	addi	a2,a2,%lo(.LANCHOR0)
	li	a4,0
	li	a1,3
	li	a6,64
	li	a7,15
.L30:
	srai	a5,a4,2
	andi	a3,a4,3
	andi	a5,a5,3
	addi	a0,a4,-48
	beq	a3,a1,.L27
.L34:
	beq	a5,a1,.L27
	bleu	a0,a7,.L27
	addi	a4,a4,1
	srai	a5,a4,2
	andi	a3,a4,3
	addi	a2,a2,1
	andi	a5,a5,3
	addi	a0,a4,-48
	bne	a3,a1,.L34
.L27:
	sb	a1,0(a2)
	addi	a4,a4,1
	addi	a2,a2,1
	bne	a4,a6,.L30
	li	a0,0
	call	pack
	lui	a5,%hi(packings)
	lw	a4,%lo(packings)(a5)
	li	a5,8
	li	a0,1
	bne	a4,a5,.L26
	lui	a5,%hi(cubes_at_centre)
	lw	a0,%lo(cubes_at_centre)(a5)
	addi	a0,a0,-8
	snez	a0,a0
.L26:
	lw	ra,12(sp)
	addi	sp,sp,16
	jr	ra
	.size	main, .-main
	.section	.rodata
	.align	2
	.set	.LANCHOR1,. + 0
	.type	shapes, @object
	.size	shapes, 96
shapes:
	.word	1
	.word	4
	.word	0
	.word	1
	.word	4
	.word	5
	.word	1
	.word	4
	.word	0
	.word	1
	.word	16
	.word	17
	.word	1
	.word	4
	.word	0
	.word	4
	.word	16
	.word	20
	.word	2
	.word	1
	.word	0
	.zero	12
	.data
	.align	2
	.set	.LANCHOR2,. + 0
	.type	unused, @object
	.size	unused, 12
unused:
	.zero	4
	.word	6
	.word	3
	.bss
	.align	2
	.set	.LANCHOR0,. + 0
	.type	grid, @object
	.size	grid, 64
grid:
	.zero	64
	.section	.sbss,"aw",@nobits
	.align	2
	.type	cubes_at_centre, @object
	.size	cubes_at_centre, 4
cubes_at_centre:
	.zero	4
	.type	packings, @object
	.size	packings, 4
packings:
	.zero	4

	.file	"memory-models.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.globl	put_code
	.type	put_code, @function
put_code:
	lui	a3,%hi(.LANCHOR0)
	addi	a3,a3,%lo(.LANCHOR0)
	lw	a5,8(a3)
	lw	a4,4(a3)
	li	a2,7
	sll	a0,a0,a5
	or	a0,a0,a4
	addi	a4,a5,12
	sw	a0,4(a3)
	sw	a4,8(a3)
	bleu	a4,a2,.L1
	lw	a1,0(a3)
	addi	a2,a5,4
	srli	a6,a2,3
	addi	a4,a1,1
	mv	a5,a1
	add	a4,a4,a6
.L3:
	sb	a0,0(a5)
	addi	a5,a5,1
	srli	a0,a0,8
	bne	a5,a4,.L3
	addi	a5,a6,1
	slli	a6,a6,3
	add	a1,a1,a5
	sub	a5,a2,a6
	sw	a1,0(a3)
	sw	a0,4(a3)
	sw	a5,8(a3)
.L1:
	ret
	.size	put_code, .-put_code
	.align	2
	.globl	get_code
	.type	get_code, @function
get_code:
	lui	a6,%hi(.LANCHOR0)
	addi	a6,a6,%lo(.LANCHOR0)
	lw	a1,8(a6)
	li	a5,11
	lw	a0,4(a6)
	bgtu	a1,a5,.L7
	lw	a7,0(a6)
	mv	a5,a1
	li	a2,11
	mv	a3,a7
.L8:
	lbu	a4,0(a3)
	addi	a3,a3,1
	sll	a4,a4,a5
	addi	a5,a5,8
	or	a0,a0,a4
	bleu	a5,a2,.L8
	sub	a2,a2,a1
	srli	a5,a2,3
	addi	a5,a5,1
	addi	a1,a1,8
	andi	a2,a2,-8
	add	a7,a7,a5
	add	a1,a1,a2
	sw	a7,0(a6)
.L7:
	srli	a5,a0,12
	addi	a1,a1,-12
	slli	a0,a0,20
	sw	a5,4(a6)
	sw	a1,8(a6)
	srli	a0,a0,20
	ret
	.size	get_code, .-get_code
	.align	2
	.globl	find
	.type	find, @function
find:
	slli	a3,a0,5
	sub	a3,a3,a0
	slli	a5,a1,4
	li	a7,4096
	xor	a3,a3,a5
	addi	a7,a7,-1
	and	a5,a3,a7
	lui	t1,%hi(buckets)
	slli	a5,a5,1
	addi	t1,t1,%lo(buckets)
	mv	a6,a0
	add	a0,t1,a5
	lhu	a5,0(a0)
	beq	a5,zero,.L10
	lui	t3,%hi(entries)
	addi	t3,t3,%lo(entries)
	j	.L13
.L12:
	add	a0,t1,a4
	lhu	a5,0(a0)
	beq	a5,zero,.L10
.L13:
	slli	a5,a5,2
	add	a5,t3,a5
	lhu	a2,0(a5)
	addi	a3,a3,13
	and	a4,a3,a7
	slli	a4,a4,1
	bne	a2,a6,.L12
	lbu	a5,2(a5)
	bne	a5,a1,.L12
.L10:
	ret
	.size	find, .-find
	.section	.rodata.str1.4,"aMS",@progbits,1
	.align	2
.LC0:
	.string	"load"
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	addi	sp,sp,-64
	sw	s0,56(sp)
	lui	a0,%hi(.LC0)
	lui	s0,%hi(text)
	li	t3,1662976
	li	t1,1013903360
	li	a6,4096
	lui	t4,%hi(.LANCHOR1)
	sw	s9,20(sp)
	sw	ra,60(sp)
	sw	s1,52(sp)
	sw	s2,48(sp)
	sw	s3,44(sp)
	sw	s4,40(sp)
	sw	s5,36(sp)
	sw	s6,32(sp)
	sw	s7,28(sp)
	sw	s8,24(sp)
	sw	s10,16(sp)
	sw	s11,12(sp)
	li	a3,108
	addi	a0,a0,%lo(.LC0)
	li	a1,0
	li	a7,1
	addi	s9,s0,%lo(text)
	addi	t3,t3,1549
	addi	t1,t1,863
	addi	a6,a6,-1096
	li	t5,32
	addi	t4,t4,%lo(.LANCHOR1)
.L25:
	mul	a7,a7,t3
	mv	a5,a1
	add	a7,a7,t1
	bne	a3,zero,.L23
	j	.L21
.L55:
	beq	a5,a6,.L24
.L23:
	addi	a5,a5,1
	add	a2,s9,a5
	sub	a4,a5,a1
	sb	a3,-1(a2)
	add	a4,a0,a4
	lbu	a3,0(a4)
	bne	a3,zero,.L55
	beq	a5,a6,.L24
.L21:
	add	a4,s9,a5
	addi	a1,a5,1
	sb	t5,0(a4)
	beq	a1,a6,.L24
	mul	a5,a7,t3
	add	a5,a5,t1
	srli	a5,a5,28
	slli	a5,a5,2
	add	a5,t4,a5
	lw	a0,0(a5)
	lbu	a3,0(a0)
	j	.L25
.L24:
	li	s5,4096
	lui	s1,%hi(.LANCHOR0)
	lui	s2,%hi(packed)
	addi	s1,s1,%lo(.LANCHOR0)
	addi	a5,s5,-1096
	addi	s2,s2,%lo(packed)
	lui	s10,%hi(next_code)
	li	a4,256
	lui	s7,%hi(text+1)
	lui	s6,%hi(buckets)
	lui	s8,%hi(entries)
	lbu	s11,0(s9)
	sw	s2,0(s1)
	sw	zero,4(s1)
	sw	zero,8(s1)
	sw	a4,%lo(next_code)(s10)
	addi	s7,s7,%lo(text+1)
	addi	s0,s0,%lo(text)
	add	s9,s9,a5
	addi	s6,s6,%lo(buckets)
	addi	s8,s8,%lo(entries)
	addi	s5,s5,-1
.L31:
	lbu	s4,0(s7)
	slli	a3,s11,5
	sub	a3,a3,s11
	slli	a5,s4,4
	xor	a3,a3,a5
	and	a4,a3,s5
	slli	a4,a4,1
	add	a4,s6,a4
.L54:
	lhu	a2,0(a4)
	beq	a2,zero,.L26
	slli	a5,a2,2
	add	a5,s8,a5
	addi	a3,a3,13
	lhu	a1,0(a5)
	and	a4,a3,s5
	slli	a4,a4,1
	add	a4,s6,a4
	bne	a1,s11,.L54
	lbu	a5,2(a5)
	bne	a5,s4,.L54
	mv	s11,a2
.L28:
	addi	s7,s7,1
	bne	s9,s7,.L31
	mv	a0,s11
	call	put_code
	li	a0,0
	call	put_code
	lw	a4,0(s1)
	li	a5,4096
	addi	a5,a5,-1097
	sub	a4,a4,s2
	ble	a4,a5,.L32
.L41:
	li	a0,1
.L20:
	lw	ra,60(sp)
	lw	s0,56(sp)
	lw	s1,52(sp)
	lw	s2,48(sp)
	lw	s3,44(sp)
	lw	s4,40(sp)
	lw	s5,36(sp)
	lw	s6,32(sp)
	lw	s7,28(sp)
	lw	s8,24(sp)
	lw	s9,20(sp)
	lw	s10,16(sp)
	lw	s11,12(sp)
	addi	sp,sp,64
	jr	ra
.L26:
	mv	a0,s11
	mv	s3,a4
	call	put_code
	lw	a4,%lo(next_code)(s10)
	slli	a5,a4,2
	add	a5,s8,a5
	addi	a3,a4,1
	sh	s11,0(a5)
	sb	s4,2(a5)
	sw	a3,%lo(next_code)(s10)
	sh	a4,0(s3)
	mv	s11,s4
	j	.L28
.L32:
	li	a5,256
	sw	s2,0(s1)
	sw	zero,4(s1)
	sw	zero,8(s1)
	sw	a5,%lo(next_code)(s10)
	call	get_code
	andi	s1,a0,0xff
	lui	s2,%hi(reversed)
	lui	a5,%hi(unpacked)
	lui	s6,%hi(entries+1024)
	lui	s5,%hi(unpacked+1)
	lui	s7,%hi(unpacked+3000)
	sb	s1,%lo(unpacked)(a5)
	addi	s6,s6,%lo(entries+1024)
	li	s9,256
	addi	s5,s5,%lo(unpacked+1)
	addi	s7,s7,%lo(unpacked+3000)
	li	s4,255
	addi	s3,s2,%lo(reversed)
.L40:
	mv	s11,a0
	call	get_code
	addi	a6,s5,1
	beq	a0,s9,.L56
	mv	a5,a0
	li	a4,0
	bleu	a0,s4,.L57
.L38:
	slli	a5,a5,2
	add	a5,s8,a5
	lbu	a2,2(a5)
	addi	a4,a4,1
	lhu	a5,0(a5)
	add	a3,s3,a4
	sb	a2,-1(a3)
	bgtu	a5,s4,.L38
	andi	s1,a5,0xff
.L36:
	sb	s1,0(s5)
	mv	a3,a6
	add	a5,s3,a4
	addi	a1,s2,%lo(reversed)
.L39:
	lbu	a2,-1(a5)
	addi	a5,a5,-1
	addi	a3,a3,1
	sb	a2,-1(a3)
	bne	a1,a5,.L39
	add	s5,a6,a4
.L37:
	addi	s9,s9,1
	sh	s11,0(s6)
	sb	s1,2(s6)
	sw	s9,%lo(next_code)(s10)
	addi	s6,s6,4
	bltu	s5,s7,.L40
	lui	a5,%hi(unpacked)
	addi	s2,a5,%lo(unpacked)
	j	.L42
.L59:
	beq	s7,s2,.L58
.L42:
	lbu	a4,0(s2)
	lbu	a5,0(s0)
	addi	s2,s2,1
	addi	s0,s0,1
	beq	a4,a5,.L59
	j	.L41
.L56:
	sb	s1,0(s3)
	mv	a5,s11
	li	a4,1
	andi	s1,s11,0xff
	bgtu	s11,s4,.L38
	j	.L36
.L57:
	andi	s1,a0,0xff
	sb	s1,0(s5)
	mv	s5,a6
	j	.L37
.L58:
	li	a0,0
	j	.L20
	.size	main, .-main
	.section	.rodata.str1.4
	.align	2
.LC1:
	.string	"the"
	.align	2
.LC2:
	.string	"of"
	.align	2
.LC3:
	.string	"a"
	.align	2
.LC4:
	.string	"store"
	.align	2
.LC5:
	.string	"cache"
	.align	2
.LC6:
	.string	"waits"
	.align	2
.LC7:
	.string	"for"
	.align	2
.LC8:
	.string	"older"
	.align	2
.LC9:
	.string	"queue"
	.align	2
.LC10:
	.string	"until"
	.align	2
.LC11:
	.string	"branch"
	.align	2
.LC12:
	.string	"is"
	.align	2
.LC13:
	.string	"and"
	.align	2
.LC14:
	.string	"misses"
	.align	2
.LC15:
	.string	"address"
	.section	.rodata
	.align	2
	.set	.LANCHOR1,. + 0
	.type	WORDS, @object
	.size	WORDS, 64
WORDS:
	.word	.LC1
	.word	.LC2
	.word	.LC3
	.word	.LC0
	.word	.LC4
	.word	.LC5
	.word	.LC6
	.word	.LC7
	.word	.LC8
	.word	.LC9
	.word	.LC10
	.word	.LC11
	.word	.LC12
	.word	.LC13
	.word	.LC14
	.word	.LC15
	.bss
	.align	2
	.set	.LANCHOR0,. + 0
	.type	stream, @object
	.size	stream, 12
stream:
	.zero	12
	.type	reversed, @object
	.size	reversed, 4096
reversed:
	.zero	4096
	.type	unpacked, @object
	.size	unpacked, 3000
unpacked:
	.zero	3000
	.type	packed, @object
	.size	packed, 6000
packed:
	.zero	6000
	.type	text, @object
	.size	text, 3000
text:
	.zero	3000
	.type	buckets, @object
	.size	buckets, 8192
buckets:
	.zero	8192
	.type	entries, @object
	.size	entries, 16384
entries:
	.zero	16384
	.section	.sbss,"aw",@nobits
	.align	2
	.type	next_code, @object
	.size	next_code, 4
next_code:
	.zero	4

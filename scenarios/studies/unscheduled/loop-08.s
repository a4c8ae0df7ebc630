	.file	"loop-08.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	kernel, @function
kernel:
	addi	sp,sp,-32
	fsd	fs0,24(sp)
	fsd	fs1,16(sp)
	fsd	fa0,8(sp)
	fmv.d	fa1,fa0
	lui	a0,%hi(.LANCHOR0)
	addi	t5,a0,%lo(.LANCHOR0)
	fld	ft8,0(t5)
	fld	fa7,8(t5)
	fld	fa6,16(t5)
	fld	ft7,24(t5)
	fld	ft6,32(t5)
	fld	ft5,40(t5)
	fld	ft4,48(t5)
	fld	ft3,56(t5)
	fld	ft2,64(t5)
	lui	a1,%hi(before+2080)
	addi	t2,a1,%lo(before+2080)
	lui	a6,%hi(after+2088)
	addi	t4,a6,%lo(after+2088)
	li	t1,1
	li	a7,-4096
	addi	t6,a7,2024
	addi	a2,t5,320
	li	t3,1
.L2:
	fld	ft10,-24(t2)
	fld	fa0,8(t2)
	fld	ft11,-1048(t2)
	fld	fa2,-1016(t2)
	add	a5,t2,t6
	fld	fa5,0(a5)
	fld	fa3,-2040(t2)
	addi	a4,t5,80
	mv	a3,t4
	mv	t0,t2
	j	.L3
.L5:
	fmv.d	fa3,ft1
	fmv.d	fa2,ft0
.L3:
	fld	ft1,-2008(t0)
	fsub.d	fa5,ft1,fa5
	fsd	fa5,0(a4)
	fld	ft0,-984(t0)
	fsub.d	ft11,ft0,ft11
	fsd	ft11,256(a4)
	fmv.d	ft9,fa0
	fld	fa0,40(t0)
	fsub.d	ft10,fa0,ft10
	fsd	ft10,512(a4)
	fadd.d	fs0,fa3,fa3
	fld	fa4,-2032(t0)
	fsub.d	fs1,fa4,fs0
	fld	fs0,-2048(t0)
	fadd.d	fa4,fs1,fs0
	fmul.d	fa4,fa4,fa1
	fmul.d	fs1,ft8,fa5
	fadd.d	fs0,fs1,fa3
	fmul.d	fs1,fa7,ft11
	fadd.d	fs0,fs0,fs1
	fmul.d	fs1,fa6,ft10
	fadd.d	fs0,fs0,fs1
	fadd.d	fa4,fa4,fs0
	fsd	fa4,-2048(a3)
	fadd.d	fs1,fa2,fa2
	fld	fs0,-1008(t0)
	fsub.d	fa4,fs0,fs1
	fld	fs1,-1024(t0)
	fadd.d	fs0,fa4,fs1
	fmul.d	fa4,fs0,fa1
	fmul.d	fs1,ft7,fa5
	fadd.d	fs0,fs1,fa2
	fmul.d	fs1,ft6,ft11
	fadd.d	fs0,fs0,fs1
	fmul.d	fs1,ft5,ft10
	fadd.d	fs0,fs0,fs1
	fadd.d	fa4,fa4,fs0
	fsd	fa4,-1024(a3)
	fadd.d	fs1,ft9,ft9
	fld	fs0,16(t0)
	fsub.d	fa4,fs0,fs1
	fld	fs1,0(t0)
	fadd.d	fs0,fa4,fs1
	fmul.d	fa4,fs0,fa1
	fmul.d	fa5,ft4,fa5
	fadd.d	fs1,fa5,ft9
	fmul.d	ft11,ft3,ft11
	fadd.d	fs0,fs1,ft11
	fmul.d	ft10,ft2,ft10
	fadd.d	fa5,fs0,ft10
	fadd.d	fa4,fa4,fa5
	fsd	fa4,0(a3)
	addi	a4,a4,8
	addi	t0,t0,32
	addi	a3,a3,32
	fmv.d	ft10,ft9
	fmv.d	ft11,fa2
	fmv.d	fa5,fa3
	bne	a2,a4,.L5
	addi	t2,t2,8
	addi	t4,t4,8
	bne	t1,t3,.L1
	li	t1,2
	j	.L2
.L1:
	fld	fs0,24(sp)
	fld	fs1,16(sp)
	addi	sp,sp,32
	jr	ra
	.size	kernel, .-kernel
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	addi	sp,sp,-32
	sw	ra,28(sp)
	sw	s0,24(sp)
	fsd	fs0,8(sp)
	lui	t1,%hi(seed)
	lw	t6,%lo(seed)(t1)
	lui	a7,%hi(.LANCHOR0)
	addi	ra,a7,%lo(.LANCHOR0)
	addi	a0,ra,24
	lui	a6,%hi(before+1024)
	addi	a6,a6,%lo(before+1024)
	addi	t0,ra,96
	li	a2,1662976
	addi	t2,a2,1549
	li	a3,1013903360
	addi	s0,a3,863
	lui	a4,%hi(.LC0)
	fld	fa3,%lo(.LC0)(a4)
	lui	a1,%hi(.LC1)
	fld	fa4,%lo(.LC1)(a1)
.L11:
	addi	t4,a6,-1024
.L9:
	mul	a5,t6,t2
	add	t6,a5,s0
	srli	t3,t6,12
	fcvt.d.w	fa5,t3
	fmul.d	ft0,fa5,fa3
	fsd	ft0,0(t4)
	addi	t4,t4,8
	bne	a6,t4,.L9
	addi	ra,a0,-24
.L10:
	mul	t5,t6,t2
	add	t6,t5,s0
	srli	a7,t6,12
	fcvt.d.w	ft1,a7
	fmul.d	ft2,ft1,fa4
	fsd	ft2,0(ra)
	addi	ra,ra,8
	bne	a0,ra,.L10
	addi	a0,a0,24
	addi	a6,a6,1024
	bne	t0,a0,.L11
	sw	t6,%lo(seed)(t1)
	li	s0,35
	lui	t1,%hi(.LC2)
	fld	fs0,%lo(.LC2)(t1)
.L12:
	fmv.d	fa0,fs0
	call	kernel
	addi	s0,s0,-1
	bne	s0,zero,.L12
	lui	t0,%hi(after)
	addi	a2,t0,%lo(after)
	addi	a4,a2,1024
	li	t2,4096
	add	a3,a2,t2
	fcvt.d.w	fa2,x0
	lui	a1,%hi(.LC3)
	fld	ft3,%lo(.LC3)(a1)
.L14:
	addi	a5,a4,-1024
	fcvt.d.w	ft6,x0
.L13:
	fmul.d	ft4,ft6,ft3
	fld	ft5,0(a5)
	fadd.d	ft6,ft4,ft5
	addi	a5,a5,8
	bne	a5,a4,.L13
	fadd.d	fa2,fa2,ft6
	addi	a4,a5,1024
	bne	a3,a4,.L14
	lui	t3,%hi(.LC4)
	fld	ft7,%lo(.LC4)(t3)
	fsub.d	fa0,fa2,ft7
	fabs.d	fa1,fa0
	lui	t4,%hi(.LC5)
	fld	fa6,%lo(.LC5)(t4)
	fle.d	t5,fa1,fa6
	xori	a0,t5,1
	lw	ra,28(sp)
	lw	s0,24(sp)
	fld	fs0,8(sp)
	addi	sp,sp,32
	jr	ra
	.size	main, .-main
	.section	.srodata.cst8,"aM",@progbits,8
	.align	3
.LC0:
	.word	0
	.word	1051721728
	.align	3
.LC1:
	.word	0
	.word	1050673152
	.align	3
.LC2:
	.word	0
	.word	1070596096
	.align	3
.LC3:
	.word	-652835029
	.word	1072691150
	.align	3
.LC4:
	.word	-593869054
	.word	1079404546
	.align	3
.LC5:
	.word	-2078137491
	.word	1041156995
	.bss
	.align	3
	.set	.LANCHOR0,. + 0
	.type	coupling, @object
	.size	coupling, 72
coupling:
	.zero	72
	.type	slope, @object
	.size	slope, 768
slope:
	.zero	768
	.type	after, @object
	.size	after, 3072
after:
	.zero	3072
	.type	before, @object
	.size	before, 3072
before:
	.zero	3072
	.section	.sdata,"aw"
	.align	2
	.type	seed, @object
	.size	seed, 4
seed:
	.word	1

	.file	"loop-10.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	kernel, @function
kernel:
	mv	a4,a0
	lui	a5,%hi(table)
	addi	t2,a5,%lo(table)
	li	a3,4096
	addi	t0,a3,1024
	add	t1,t2,t0
.L2:
	fld	fa5,0(a4)
	fld	fa4,0(t2)
	fsd	fa5,0(t2)
	fsub.d	ft0,fa5,fa4
	fld	ft1,8(t2)
	fsd	ft0,8(t2)
	fsub.d	ft2,ft0,ft1
	fld	ft3,16(t2)
	fsd	ft2,16(t2)
	fsub.d	ft4,ft2,ft3
	fld	ft5,24(t2)
	fsd	ft4,24(t2)
	fsub.d	ft6,ft4,ft5
	fld	ft7,32(t2)
	fsd	ft6,32(t2)
	fsub.d	fa0,ft6,ft7
	fld	fa1,40(t2)
	fsd	fa0,40(t2)
	fsub.d	fa2,fa0,fa1
	fld	fa3,48(t2)
	fsd	fa2,48(t2)
	fsub.d	fa6,fa2,fa3
	fld	fa7,56(t2)
	fsd	fa6,56(t2)
	fsub.d	ft8,fa6,fa7
	fld	ft9,64(t2)
	fsd	ft8,64(t2)
	fsub.d	ft10,ft8,ft9
	fsd	ft10,72(t2)
	addi	a4,a4,8
	addi	t2,t2,80
	bne	t1,t2,.L2
	ret
	.size	kernel, .-kernel
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	addi	sp,sp,-16
	sw	ra,12(sp)
	sw	s0,8(sp)
	sw	s1,4(sp)
	lui	a6,%hi(seed)
	lw	t1,%lo(seed)(a6)
	lui	a4,%hi(.LANCHOR0)
	addi	s0,a4,%lo(.LANCHOR0)
	addi	a0,s0,872
	addi	s1,a4,%lo(.LANCHOR0)
	li	a1,1662976
	addi	ra,a1,1549
	li	a2,1013903360
	addi	t0,a2,863
	lui	a3,%hi(.LC0)
	fld	fa4,%lo(.LC0)(a3)
.L6:
	mul	a5,t1,ra
	add	t1,a5,t0
	srli	t2,t1,12
	fcvt.d.w	fa5,t2
	fmul.d	ft0,fa5,fa4
	fsd	ft0,0(s1)
	addi	s1,s1,8
	bne	a0,s1,.L6
	sw	t1,%lo(seed)(a6)
	addi	s1,s0,360
.L7:
	mv	a0,s0
	call	kernel
	addi	s0,s0,8
	bne	s1,s0,.L7
	lui	a7,%hi(table)
	addi	a6,a7,%lo(table)
	li	t3,4096
	addi	t4,t3,1024
	add	t5,a6,t4
	fcvt.d.w	ft3,x0
	lui	t6,%hi(.LC1)
	fld	fa3,%lo(.LC1)(t6)
.L8:
	fmul.d	ft1,ft3,fa3
	fld	ft2,0(a6)
	fadd.d	ft3,ft1,ft2
	addi	a6,a6,8
	bne	t5,a6,.L8
	lui	a4,%hi(.LC2)
	fld	ft4,%lo(.LC2)(a4)
	fadd.d	ft5,ft3,ft4
	fabs.d	ft6,ft5
	lui	a0,%hi(.LC3)
	fld	ft7,%lo(.LC3)(a0)
	fle.d	a1,ft6,ft7
	xori	a0,a1,1
	lw	ra,12(sp)
	lw	s0,8(sp)
	lw	s1,4(sp)
	addi	sp,sp,16
	jr	ra
	.size	main, .-main
	.section	.srodata.cst8,"aM",@progbits,8
	.align	3
.LC0:
	.word	0
	.word	1051721728
	.align	3
.LC1:
	.word	-652835029
	.word	1072691150
	.align	3
.LC2:
	.word	-383790202
	.word	1077101599
	.align	3
.LC3:
	.word	382567514
	.word	1038777001
	.bss
	.align	3
	.set	.LANCHOR0,. + 0
	.type	samples, @object
	.size	samples, 872
samples:
	.zero	872
	.type	table, @object
	.size	table, 5120
table:
	.zero	5120
	.section	.sdata,"aw"
	.align	2
	.type	seed, @object
	.size	seed, 4
seed:
	.word	1

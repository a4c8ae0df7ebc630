	.file	"livermore-10.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	kernel, @function
kernel:
	lui	a5,%hi(table)
	li	a3,4096
	addi	a5,a5,%lo(table)
	addi	a3,a3,1024
	mv	a4,a0
	add	a3,a5,a3
.L2:
	fld	ft3,0(a4)
	fld	ft1,0(a5)
	fld	ft0,8(a5)
	fld	fa0,16(a5)
	fsub.d	ft1,ft3,ft1
	fld	fa1,24(a5)
	fld	fa2,32(a5)
	fld	fa3,40(a5)
	fld	fa4,48(a5)
	fld	fa5,56(a5)
	fld	ft2,64(a5)
	fsub.d	ft0,ft1,ft0
	fsd	ft3,0(a5)
	fsd	ft1,8(a5)
	addi	a5,a5,80
	addi	a4,a4,8
	fsub.d	fa0,ft0,fa0
	fsd	ft0,-64(a5)
	fsub.d	fa1,fa0,fa1
	fsd	fa0,-56(a5)
	fsub.d	fa2,fa1,fa2
	fsd	fa1,-48(a5)
	fsub.d	fa3,fa2,fa3
	fsd	fa2,-40(a5)
	fsub.d	fa4,fa3,fa4
	fsd	fa3,-32(a5)
	fsub.d	fa5,fa4,fa5
	fsd	fa4,-24(a5)
	fsub.d	fa4,fa5,ft2
	fsd	fa5,-16(a5)
	fsd	fa4,-8(a5)
	bne	a3,a5,.L2
	ret
	.size	kernel, .-kernel
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	lui	a6,%hi(seed)
	lui	a3,%hi(.LC0)
	addi	sp,sp,-16
	lui	a4,%hi(.LANCHOR0)
	lw	a5,%lo(seed)(a6)
	fld	fa4,%lo(.LC0)(a3)
	sw	s0,8(sp)
	li	a1,1662976
	addi	s0,a4,%lo(.LANCHOR0)
	li	a2,1013903360
	sw	ra,12(sp)
	sw	s1,4(sp)
	addi	a0,s0,872
	addi	a4,a4,%lo(.LANCHOR0)
	addi	a1,a1,1549
	addi	a2,a2,863
.L6:
	mul	a5,a5,a1
	addi	a4,a4,8
	add	a5,a5,a2
	srli	a3,a5,12
	fcvt.d.w	fa5,a3
	fmul.d	fa5,fa5,fa4
	fsd	fa5,-8(a4)
	bne	a0,a4,.L6
	sw	a5,%lo(seed)(a6)
	addi	s1,s0,360
.L7:
	mv	a0,s0
	addi	s0,s0,8
	call	kernel
	bne	s1,s0,.L7
	lui	a5,%hi(.LC1)
	fld	fa3,%lo(.LC1)(a5)
	li	a4,4096
	lui	a5,%hi(table)
	fcvt.d.w	fa5,x0
	addi	a5,a5,%lo(table)
	addi	a4,a4,1024
	add	a4,a5,a4
.L8:
	fld	fa4,0(a5)
	addi	a5,a5,8
	fmadd.d	fa5,fa5,fa3,fa4
	bne	a4,a5,.L8
	lui	a5,%hi(.LC2)
	fld	fa4,%lo(.LC2)(a5)
	lui	a5,%hi(.LC3)
	lw	ra,12(sp)
	fadd.d	fa5,fa5,fa4
	fld	fa4,%lo(.LC3)(a5)
	lw	s0,8(sp)
	lw	s1,4(sp)
	addi	sp,sp,16
	fabs.d	fa5,fa5
	fle.d	a0,fa5,fa4
	xori	a0,a0,1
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

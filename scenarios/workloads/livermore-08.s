	.file	"livermore-08.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	kernel, @function
kernel:
	lui	a0,%hi(.LANCHOR0)
	addi	a0,a0,%lo(.LANCHOR0)
	addi	sp,sp,-80
	lui	a5,%hi(.LC0)
	fsd	fs0,72(sp)
	fsd	fs1,64(sp)
	fsd	fs2,56(sp)
	fsd	fs3,48(sp)
	fsd	fs4,40(sp)
	fmv.d	ft5,fa0
	fld	fs4,0(a0)
	fld	fs3,8(a0)
	fld	fs2,16(a0)
	fld	fs1,24(a0)
	fld	fs0,32(a0)
	fld	ft11,40(a0)
	fld	ft10,48(a0)
	fld	ft9,56(a0)
	fld	ft8,64(a0)
	fld	ft7,%lo(.LC0)(a5)
	lui	a1,%hi(before+2080)
	lui	a6,%hi(after+2088)
	li	a7,-4096
	fsd	fs5,32(sp)
	fsd	fs6,24(sp)
	fsd	fa0,8(sp)
	addi	a1,a1,%lo(before+2080)
	addi	a6,a6,%lo(after+2088)
	li	t1,1
	addi	a7,a7,2024
	addi	a2,a0,320
	li	t3,1
.L2:
	fld	fa3,-24(a1)
	fld	ft6,8(a1)
	fld	fa4,-1048(a1)
	fld	ft3,-1016(a1)
	fld	ft2,-2040(a1)
	add	a5,a1,a7
	fld	fa5,0(a5)
	addi	a4,a0,80
	mv	a3,a6
	mv	a5,a1
.L3:
	fld	fa6,-2008(a5)
	fmv.d	ft4,ft6
	fld	fa7,-984(a5)
	fsub.d	fa5,fa6,fa5
	fld	fa1,-2032(a5)
	fsub.d	fa4,fa7,fa4
	fld	ft6,40(a5)
	fnmsub.d	fa1,ft2,ft7,fa1
	fld	fa2,-1008(a5)
	fsub.d	fs5,ft6,fa3
	fmadd.d	ft1,fs4,fa5,ft2
	fmadd.d	ft0,fs1,fa5,ft3
	fmadd.d	fa0,ft10,fa5,ft4
	fnmsub.d	fa2,ft3,ft7,fa2
	fld	fa3,16(a5)
	fld	fs6,-2048(a5)
	fsd	fa5,0(a4)
	fmadd.d	ft1,fs3,fa4,ft1
	fmadd.d	ft0,fs0,fa4,ft0
	fmadd.d	fa0,ft9,fa4,fa0
	fnmsub.d	fa3,ft4,ft7,fa3
	fadd.d	fa1,fa1,fs6
	fld	fs6,-1024(a5)
	fsd	fa4,256(a4)
	fmadd.d	ft1,fs2,fs5,ft1
	fadd.d	fa2,fa2,fs6
	fld	fs6,0(a5)
	fmadd.d	ft0,ft11,fs5,ft0
	fmadd.d	fa0,ft8,fs5,fa0
	fadd.d	fa3,fa3,fs6
	fsd	fs5,512(a4)
	fmadd.d	fa1,ft5,fa1,ft1
	addi	a4,a4,8
	fmv.d	fa4,ft3
	fmadd.d	fa2,ft5,fa2,ft0
	fmv.d	fa5,ft2
	fmadd.d	fa3,ft5,fa3,fa0
	fmv.d	ft3,fa7
	fsd	fa1,-2048(a3)
	fmv.d	ft2,fa6
	addi	a5,a5,32
	fsd	fa2,-1024(a3)
	addi	a3,a3,32
	fsd	fa3,-32(a3)
	fmv.d	fa3,ft4
	bne	a2,a4,.L3
	addi	a1,a1,8
	addi	a6,a6,8
	bne	t1,t3,.L1
	li	t1,2
	j	.L2
.L1:
	fld	fs0,72(sp)
	fld	fs1,64(sp)
	fld	fs2,56(sp)
	fld	fs3,48(sp)
	fld	fs4,40(sp)
	fld	fs5,32(sp)
	fld	fs6,24(sp)
	addi	sp,sp,80
	jr	ra
	.size	kernel, .-kernel
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	lui	a4,%hi(.LC3)
	fld	fa3,%lo(.LC3)(a4)
	lui	t1,%hi(seed)
	lui	a4,%hi(.LC4)
	lui	a7,%hi(.LANCHOR0)
	lw	a5,%lo(seed)(t1)
	fld	fa4,%lo(.LC4)(a4)
	addi	sp,sp,-32
	addi	a7,a7,%lo(.LANCHOR0)
	lui	a6,%hi(before+1024)
	li	a2,1662976
	li	a3,1013903360
	addi	a0,a7,24
	sw	ra,28(sp)
	sw	s0,24(sp)
	fsd	fs0,8(sp)
	addi	a6,a6,%lo(before+1024)
	addi	a7,a7,96
	addi	a2,a2,1549
	addi	a3,a3,863
.L11:
	addi	a4,a6,-1024
.L9:
	mul	a5,a5,a2
	addi	a4,a4,8
	add	a5,a5,a3
	srli	a1,a5,12
	fcvt.d.w	fa5,a1
	fmul.d	fa5,fa5,fa3
	fsd	fa5,-8(a4)
	bne	a6,a4,.L9
	addi	a4,a0,-24
.L10:
	mul	a5,a5,a2
	addi	a4,a4,8
	add	a5,a5,a3
	srli	a1,a5,12
	fcvt.d.w	fa5,a1
	fmul.d	fa5,fa5,fa4
	fsd	fa5,-8(a4)
	bne	a0,a4,.L10
	addi	a0,a0,24
	addi	a6,a6,1024
	bne	a7,a0,.L11
	lui	a4,%hi(.LC5)
	fld	fs0,%lo(.LC5)(a4)
	sw	a5,%lo(seed)(t1)
	li	s0,35
.L12:
	fmv.d	fa0,fs0
	addi	s0,s0,-1
	call	kernel
	bne	s0,zero,.L12
	lui	a5,%hi(.LC6)
	lui	a3,%hi(after)
	fcvt.d.w	fa2,x0
	addi	a3,a3,%lo(after)
	fld	fa3,%lo(.LC6)(a5)
	li	a5,4096
	addi	a4,a3,1024
	add	a3,a3,a5
.L14:
	fcvt.d.w	fa5,x0
	addi	a5,a4,-1024
.L13:
	fld	fa4,0(a5)
	addi	a5,a5,8
	fmadd.d	fa5,fa5,fa3,fa4
	bne	a5,a4,.L13
	addi	a4,a5,1024
	fadd.d	fa2,fa2,fa5
	bne	a3,a4,.L14
	lui	a5,%hi(.LC7)
	fld	fa5,%lo(.LC7)(a5)
	lui	a5,%hi(.LC8)
	lw	ra,28(sp)
	fsub.d	fa2,fa2,fa5
	fld	fa5,%lo(.LC8)(a5)
	lw	s0,24(sp)
	fld	fs0,8(sp)
	addi	sp,sp,32
	fabs.d	fa2,fa2
	fle.d	a0,fa2,fa5
	xori	a0,a0,1
	jr	ra
	.size	main, .-main
	.section	.srodata.cst8,"aM",@progbits,8
	.align	3
.LC0:
	.word	0
	.word	1073741824
	.align	3
.LC3:
	.word	0
	.word	1051721728
	.align	3
.LC4:
	.word	0
	.word	1050673152
	.align	3
.LC5:
	.word	0
	.word	1070596096
	.align	3
.LC6:
	.word	-652835029
	.word	1072691150
	.align	3
.LC7:
	.word	-593869054
	.word	1079404546
	.align	3
.LC8:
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

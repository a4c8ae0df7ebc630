	.file	"livermore-13.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	fill, @function
fill:
	lui	a5,%hi(.LC0)
	fld	fa5,%lo(.LC0)(a5)
	lui	a6,%hi(seed)
	lw	a5,%lo(seed)(a6)
	fmul.d	fa0,fa0,fa5
	slli	a1,a1,3
	li	a2,1662976
	li	a3,1013903360
	add	a1,a0,a1
	addi	a2,a2,1549
	addi	a3,a3,863
.L2:
	mul	a5,a5,a2
	addi	a0,a0,8
	add	a5,a5,a3
	srli	a4,a5,12
	fcvt.d.w	fa5,a4
	fmul.d	fa5,fa5,fa0
	fsd	fa5,-8(a0)
	bne	a1,a0,.L2
	sw	a5,%lo(seed)(a6)
	ret
	.size	fill, .-fill
	.align	2
	.type	kernel, @function
kernel:
	lui	a2,%hi(.LANCHOR0)
	lui	a5,%hi(.LC1)
	addi	a2,a2,%lo(.LANCHOR0)
	fld	ft0,%lo(.LC1)(a5)
	addi	a0,a2,512
	lui	t4,%hi(x_field)
	lui	t3,%hi(y_field)
	lui	a1,%hi(.LANCHOR1)
	lui	t1,%hi(charge)
	addi	a7,a2,1024
	addi	a6,a2,1536
	mv	t5,a0
	addi	t4,t4,%lo(x_field)
	addi	t3,t3,%lo(y_field)
	addi	a1,a1,%lo(.LANCHOR1)
	addi	t1,t1,%lo(charge)
.L6:
	fld	fa5,0(a2)
	fld	fa4,0(a0)
	fld	fa2,0(a6)
	fcvt.w.d a5,fa5,rtz
	fcvt.w.d a4,fa4,rtz
	fld	fa3,0(a7)
	andi	a5,a5,15
	andi	a4,a4,15
	slli	a5,a5,4
	add	a5,a5,a4
	slli	a5,a5,3
	add	a4,t3,a5
	fld	fa0,0(a4)
	add	a5,t4,a5
	fld	fa1,0(a5)
	fadd.d	fa2,fa2,fa0
	addi	a7,a7,8
	fadd.d	fa3,fa3,fa1
	addi	a2,a2,8
	addi	a0,a0,8
	addi	a6,a6,8
	fadd.d	fa5,fa5,fa2
	fsd	fa2,-8(a6)
	fadd.d	fa4,fa4,fa3
	fsd	fa3,-8(a7)
	fcvt.w.d a4,fa5,rtz
	fcvt.w.d a3,fa4,rtz
	andi	a4,a4,15
	slli	a5,a4,2
	andi	a3,a3,15
	slli	t6,a3,2
	add	a5,a1,a5
	lw	a5,-1792(a5)
	add	t6,a1,t6
	lw	t6,-1728(t6)
	slli	a5,a5,4
	slli	a3,a3,3
	add	a5,a5,t6
	slli	a4,a4,3
	slli	a5,a5,3
	add	a5,t1,a5
	add	a3,a1,a3
	add	a4,a1,a4
	fld	fa1,0(a5)
	fld	fa2,-2048(a3)
	fld	fa3,-1920(a4)
	fadd.d	fa1,fa1,ft0
	fadd.d	fa4,fa2,fa4
	fadd.d	fa5,fa3,fa5
	fsd	fa1,0(a5)
	fsd	fa4,-8(a0)
	fsd	fa5,-8(a2)
	bne	t5,a2,.L6
	ret
	.size	kernel, .-kernel
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	addi	sp,sp,-32
	lui	a5,%hi(.LC2)
	fsd	fs0,8(sp)
	fld	fs0,%lo(.LC2)(a5)
	sw	s2,16(sp)
	lui	s2,%hi(.LANCHOR0)
	fmv.d	fa0,fs0
	sw	s0,24(sp)
	addi	s0,s2,%lo(.LANCHOR0)
	sw	s1,20(sp)
	addi	s1,s0,512
	li	a1,64
	mv	a0,s1
	sw	ra,28(sp)
	call	fill
	fmv.d	fa0,fs0
	addi	a0,s2,%lo(.LANCHOR0)
	li	a1,64
	call	fill
	lui	a5,%hi(.LC1)
	fld	fs0,%lo(.LC1)(a5)
	lui	a0,%hi(x_field)
	li	a1,256
	fmv.d	fa0,fs0
	addi	a0,a0,%lo(x_field)
	call	fill
	fmv.d	fa0,fs0
	lui	a0,%hi(y_field)
	li	a1,256
	addi	a0,a0,%lo(y_field)
	call	fill
	lui	a2,%hi(.LANCHOR1)
	fmv.d	fa0,fs0
	addi	s2,a2,%lo(.LANCHOR1)
	li	a1,16
	addi	a0,s2,-2048
	call	fill
	fmv.d	fa0,fs0
	li	a1,16
	addi	a0,s2,-1920
	call	fill
	lui	t1,%hi(seed)
	lw	a5,%lo(seed)(t1)
	li	a6,1662976
	li	a0,1013903360
	addi	a1,s2,-1728
	addi	a2,s2,-1792
	li	a3,0
	addi	a6,a6,1549
	addi	a0,a0,863
	li	a7,16
.L9:
	mul	a5,a5,a6
	addi	a1,a1,4
	addi	a2,a2,4
	add	a5,a5,a0
	mul	a4,a5,a6
	srli	a5,a5,12
	andi	a5,a5,1
	add	a5,a5,a3
	andi	a5,a5,15
	sw	a5,-4(a1)
	add	a5,a4,a0
	srli	a4,a5,12
	andi	a4,a4,1
	add	a4,a4,a3
	andi	a4,a4,15
	sw	a4,-4(a2)
	addi	a3,a3,1
	bne	a3,a7,.L9
	sw	a5,%lo(seed)(t1)
	li	s2,25
.L10:
	addi	s2,s2,-1
	call	kernel
	bne	s2,zero,.L10
	lui	a3,%hi(.LC3)
	fcvt.d.w	fa4,x0
	fld	fa3,%lo(.LC3)(a3)
	mv	a5,s1
	addi	a4,s0,1024
.L11:
	fld	fa5,0(a5)
	addi	a5,a5,8
	fmadd.d	fa4,fa4,fa3,fa5
	bne	a4,a5,.L11
	fcvt.d.w	fa5,x0
	fld	fa2,%lo(.LC3)(a3)
.L12:
	fld	fa3,0(s0)
	addi	s0,s0,8
	fmadd.d	fa5,fa5,fa2,fa3
	bne	s1,s0,.L12
	fadd.d	fa5,fa5,fa4
	lui	a5,%hi(charge)
	li	a4,4096
	fcvt.d.w	fa4,x0
	fld	fa2,%lo(.LC3)(a3)
	addi	a5,a5,%lo(charge)
	addi	a4,a4,-2048
	add	a4,a5,a4
.L13:
	fld	fa3,0(a5)
	addi	a5,a5,8
	fmadd.d	fa4,fa4,fa2,fa3
	bne	a5,a4,.L13
	fadd.d	fa5,fa5,fa4
	lui	a5,%hi(.LC4)
	fld	fa4,%lo(.LC4)(a5)
	lui	a5,%hi(.LC5)
	lw	ra,28(sp)
	lw	s0,24(sp)
	lw	s1,20(sp)
	fsub.d	fa5,fa5,fa4
	fld	fa4,%lo(.LC5)(a5)
	lw	s2,16(sp)
	fld	fs0,8(sp)
	addi	sp,sp,32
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
	.word	0
	.word	1072693248
	.align	3
.LC2:
	.word	0
	.word	1076887552
	.align	3
.LC3:
	.word	-652835029
	.word	1072691150
	.align	3
.LC4:
	.word	-2012331954
	.word	1087952423
	.align	3
.LC5:
	.word	1522658467
	.word	1049694538
	.bss
	.align	3
	.set	.LANCHOR0,. + 0
	.set	.LANCHOR1,. + 4096
	.type	y, @object
	.size	y, 512
y:
	.zero	512
	.type	x, @object
	.size	x, 512
x:
	.zero	512
	.type	x_speed, @object
	.size	x_speed, 512
x_speed:
	.zero	512
	.type	y_speed, @object
	.size	y_speed, 512
y_speed:
	.zero	512
	.type	x_drift, @object
	.size	x_drift, 128
x_drift:
	.zero	128
	.type	y_drift, @object
	.size	y_drift, 128
y_drift:
	.zero	128
	.type	deposit_row, @object
	.size	deposit_row, 64
deposit_row:
	.zero	64
	.type	deposit_column, @object
	.size	deposit_column, 64
deposit_column:
	.zero	64
	.type	charge, @object
	.size	charge, 2048
charge:
	.zero	2048
	.type	y_field, @object
	.size	y_field, 2048
y_field:
	.zero	2048
	.type	x_field, @object
	.size	x_field, 2048
x_field:
	.zero	2048
	.section	.sdata,"aw"
	.align	2
	.type	seed, @object
	.size	seed, 4
seed:
	.word	1

	.file	"loop-13.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0_f2p2_d2p2_zicsr2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.align	2
	.type	fill, @function
fill:
	lui	a6,%hi(seed)
	lw	a7,%lo(seed)(a6)
	lui	a4,%hi(.LC0)
	fld	fa5,%lo(.LC0)(a4)
	fmul.d	fa0,fa0,fa5
	slli	a1,a1,3
	add	t0,a0,a1
	li	a2,1662976
	addi	t1,a2,1549
	li	a3,1013903360
	addi	t2,a3,863
.L2:
	mul	a5,a7,t1
	add	a7,a5,t2
	srli	t3,a7,12
	fcvt.d.w	ft0,t3
	fmul.d	ft1,ft0,fa0
	fsd	ft1,0(a0)
	addi	a0,a0,8
	bne	t0,a0,.L2
	sw	a7,%lo(seed)(a6)
	ret
	.size	fill, .-fill
	.align	2
	.type	kernel, @function
kernel:
	lui	a3,%hi(.LANCHOR0)
	addi	a3,a3,%lo(.LANCHOR0)
	addi	a1,a3,512
	addi	a6,a3,1024
	addi	a0,a3,1536
	mv	t4,a1
	lui	t3,%hi(x_field)
	addi	t0,t3,%lo(x_field)
	lui	t1,%hi(y_field)
	addi	t2,t1,%lo(y_field)
	lui	a2,%hi(.LANCHOR1)
	addi	t6,a2,%lo(.LANCHOR1)
	lui	a7,%hi(charge)
	addi	t3,a7,%lo(charge)
	lui	a5,%hi(.LC1)
	fld	fa0,%lo(.LC1)(a5)
.L6:
	fld	fa5,0(a3)
	fld	fa4,0(a1)
	fcvt.w.d a4,fa5,rtz
	andi	t5,a4,15
	slli	t1,t5,4
	fcvt.w.d a2,fa4,rtz
	andi	a7,a2,15
	add	a5,t1,a7
	slli	t5,a5,3
	add	a4,t0,t5
	fld	fa2,0(a6)
	fld	fa3,0(a4)
	fadd.d	ft0,fa2,fa3
	fsd	ft0,0(a6)
	add	t1,t2,t5
	fld	ft1,0(a0)
	fld	fa1,0(t1)
	fadd.d	ft2,ft1,fa1
	fsd	ft2,0(a0)
	fadd.d	ft3,fa4,ft0
	fadd.d	ft4,fa5,ft2
	fcvt.w.d a2,ft3,rtz
	andi	a7,a2,15
	fcvt.w.d a5,ft4,rtz
	andi	a4,a5,15
	slli	t5,a7,3
	add	t1,t6,t5
	fld	ft5,-2048(t1)
	fadd.d	ft6,ft5,ft3
	fsd	ft6,0(a1)
	slli	a2,a4,3
	add	a5,t6,a2
	fld	ft7,-1920(a5)
	fadd.d	fa6,ft7,ft4
	fsd	fa6,0(a3)
	slli	a4,a4,2
	add	t5,t6,a4
	lw	t1,-1792(t5)
	slli	a2,t1,4
	slli	a7,a7,2
	add	a5,t6,a7
	lw	a4,-1728(a5)
	add	t5,a2,a4
	slli	t1,t5,3
	add	a2,t3,t1
	fld	fa7,0(a2)
	fadd.d	ft8,fa7,fa0
	fsd	ft8,0(a2)
	addi	a3,a3,8
	addi	a1,a1,8
	addi	a6,a6,8
	addi	a0,a0,8
	bne	t4,a3,.L6
	ret
	.size	kernel, .-kernel
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	addi	sp,sp,-32
	sw	ra,28(sp)
	sw	s0,24(sp)
	sw	s1,20(sp)
	sw	s2,16(sp)
	fsd	fs0,8(sp)
	lui	a5,%hi(.LC2)
	fld	fs0,%lo(.LC2)(a5)
	lui	s2,%hi(.LANCHOR0)
	addi	s0,s2,%lo(.LANCHOR0)
	addi	s1,s0,512
	fmv.d	fa0,fs0
	li	a1,64
	mv	a0,s1
	call	fill
	fmv.d	fa0,fs0
	li	a1,64
	addi	a0,s2,%lo(.LANCHOR0)
	call	fill
	lui	t0,%hi(.LC1)
	fld	fs0,%lo(.LC1)(t0)
	fmv.d	fa0,fs0
	li	a1,256
	lui	a0,%hi(x_field)
	addi	a0,a0,%lo(x_field)
	call	fill
	fmv.d	fa0,fs0
	li	a1,256
	lui	t1,%hi(y_field)
	addi	a0,t1,%lo(y_field)
	call	fill
	lui	a2,%hi(.LANCHOR1)
	addi	s2,a2,%lo(.LANCHOR1)
	fmv.d	fa0,fs0
	li	a1,16
	addi	a0,s2,-2048
	call	fill
	fmv.d	fa0,fs0
	li	a1,16
	addi	a0,s2,-1920
	call	fill
	lui	t2,%hi(seed)
	lw	t5,%lo(seed)(t2)
	addi	a1,s2,-1728
	addi	a2,s2,-1792
	li	a3,0
	li	a6,1662976
	addi	t3,a6,1549
	li	a4,1013903360
	addi	t4,a4,863
	li	a7,16
.L9:
	mul	ra,t5,t3
	add	t5,ra,t4
	srli	t6,t5,12
	andi	a5,t6,1
	add	t0,a5,a3
	andi	a0,t0,15
	sw	a0,0(a1)
	mul	t1,t5,t3
	add	t5,t1,t4
	srli	s2,t5,12
	andi	a6,s2,1
	add	a4,a6,a3
	andi	ra,a4,15
	sw	ra,0(a2)
	addi	a3,a3,1
	addi	a1,a1,4
	addi	a2,a2,4
	bne	a3,a7,.L9
	sw	t5,%lo(seed)(t2)
	li	s2,25
.L10:
	call	kernel
	addi	s2,s2,-1
	bne	s2,zero,.L10
	mv	t4,s1
	addi	t2,s0,1024
	fcvt.d.w	ft0,x0
	lui	t3,%hi(.LC3)
	fld	fa3,%lo(.LC3)(t3)
.L11:
	fmul.d	fa4,ft0,fa3
	fld	fa5,0(t4)
	fadd.d	ft0,fa4,fa5
	addi	t4,t4,8
	bne	t2,t4,.L11
	fcvt.d.w	ft3,x0
	fld	fa2,%lo(.LC3)(t3)
.L12:
	fmul.d	ft1,ft3,fa2
	fld	ft2,0(s0)
	fadd.d	ft3,ft1,ft2
	addi	s0,s0,8
	bne	s1,s0,.L12
	fadd.d	ft4,ft3,ft0
	lui	s1,%hi(charge)
	addi	a5,s1,%lo(charge)
	li	a7,4096
	addi	t6,a7,-2048
	add	t0,a5,t6
	fcvt.d.w	fa0,x0
	fld	ft5,%lo(.LC3)(t3)
.L13:
	fmul.d	ft6,fa0,ft5
	fld	ft7,0(a5)
	fadd.d	fa0,ft6,ft7
	addi	a5,a5,8
	bne	a5,t0,.L13
	fadd.d	fa1,ft4,fa0
	lui	a0,%hi(.LC4)
	fld	fa6,%lo(.LC4)(a0)
	fsub.d	fa7,fa1,fa6
	fabs.d	ft8,fa7
	lui	t1,%hi(.LC5)
	fld	ft9,%lo(.LC5)(t1)
	fle.d	t5,ft8,ft9
	xori	a0,t5,1
	lw	ra,28(sp)
	lw	s0,24(sp)
	lw	s1,20(sp)
	lw	s2,16(sp)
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

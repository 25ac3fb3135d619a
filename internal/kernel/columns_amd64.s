//go:build !noasm

#include "go_asm.h"
#include "textflag.h"

// Throughout: R8 Start, R9 Index, R10 Value, CX the column, AX an entry of it,
// BX the end of its entries.
#define COLUMNS(c) \
	MOVQ Columns_Start(c), R8; \
	MOVQ Columns_Index(c), R9; \
	MOVQ Columns_Value(c), R10

// SCATTER adds or subtracts X1 times the entries from AX on, of which there is
// at least one, at the places in the factor DI that R11 lists.
#define SCATTER(op, loop) \
	MOVQ   AX, R13; \
loop: \
	MOVL   (R11), DX; \
	VMOVSD (R10)(R13*8), X2; \
	op     (DI)(DX*8), X1, X2; \
	VMOVSD X2, (DI)(DX*8); \
	ADDQ   $4, R11; \
	INCQ   R13; \
	CMPQ   R13, BX; \
	JNE    loop

// func assembleAVX2(c *Columns, id []int32, weight, diagonal, factor []float64)
TEXT ·assembleAVX2(SB), NOSPLIT, $0-104
	MOVQ c+0(FP), R15
	COLUMNS(R15)
	MOVQ Columns_Dest(R15), R11
	MOVQ id_base+8(FP), R14
	MOVQ diagonal_base+56(FP), SI
	MOVQ factor_base+80(FP), DI
	MOVQ $-1, CX
	PCALIGN $32

column:
	INCQ   CX
	CMPQ   CX, (Columns_Lead+8)(R15)
	JGE    done
	MOVQ   Columns_Lead(R15), R12
	MOVL   (R12)(CX*4), R12
	TESTL  R12, R12
	JZ     column
	MOVL   (R8)(CX*4), AX
	MOVL   4(R8)(CX*4), BX
	MOVL   (R14)(CX*4), DX
	MOVQ   weight_base+32(FP), R13
	VMOVSD (R13)(DX*8), X0

entry:
	MOVL        (R9)(AX*4), DX
	VMOVSD      (R10)(AX*8), X2
	VMULSD      X0, X2, X1
	VFMADD213SD (SI)(DX*8), X1, X2
	VMOVSD      X2, (SI)(DX*8)
	INCQ        AX
	CMPQ        AX, BX
	JEQ         column
	SCATTER(VFMADD213SD, product)
	DECL        R12
	JNZ         entry
	JMP         column

done:
	RET

DATA tiny<>+0(SB)/8, $1e-300
GLOBL tiny<>(SB), RODATA|NOPTR, $8

DATA one<>+0(SB)/8, $1.0
GLOBL one<>(SB), RODATA|NOPTR, $8

// func eliminateAVX2(c *Columns, p *Pivots, factor []float64)
TEXT ·eliminateAVX2(SB), NOSPLIT, $0-40
	MOVQ   c+0(FP), R15
	MOVQ   p+8(FP), R14
	COLUMNS(R15)
	MOVQ   Columns_Dest(R15), R11
	MOVQ   Pivots_Pivot(R14), SI
	MOVQ   factor_base+16(FP), DI
	VMOVSD Pivots_Grow(R14), X8
	VMOVSD Pivots_Tol(R14), X9
	VMOVSD tiny<>(SB), X10
	VMOVSD one<>(SB), X11
	MOVQ   $-1, CX
	PCALIGN $32

column:
	INCQ CX
	CMPQ CX, (Columns_Lead+8)(R15)
	JGE  done

	// Settle the pivot X3, with the inverse X0. X4 is all ones if it is accepted.
	MOVQ        Pivots_Diagonal(R14), DX
	VMOVSD      (DX)(CX*8), X3
	VMULSD      X9, X3, X4
	VMAXSD      X4, X10, X4
	VFMADD213SD (SI)(CX*8), X8, X3
	VCMPSD      $1, X3, X4, X4
	VDIVSD      X3, X11, X0
	VANDPD      X4, X3, X3
	VANDPD      X4, X0, X0
	MOVQ        Pivots_Inverse(R14), DX
	VMOVSD      X3, (SI)(CX*8)
	VMOVSD      X0, (DX)(CX*8)

	MOVL  (R8)(CX*4), AX
	MOVL  4(R8)(CX*4), BX
	MOVQ  Columns_Lead(R15), R12
	MOVL  (R12)(CX*4), R12
	TESTL R12, R12
	JZ    rest

entry:
	MOVL         (R9)(AX*4), DX
	VMOVSD       (R10)(AX*8), X2
	VMULSD       X0, X2, X1
	VMOVSD       X1, (R10)(AX*8)
	VFNMADD213SD (SI)(DX*8), X1, X2
	VMOVSD       X2, (SI)(DX*8)
	INCQ         AX
	CMPQ         AX, BX
	JEQ          column
	SCATTER(VFNMADD213SD, product)
	DECL         R12
	JNZ          entry

rest:
	CMPQ   AX, BX
	JEQ    column
	VMULSD (R10)(AX*8), X0, X1
	VMOVSD X1, (R10)(AX*8)
	INCQ   AX
	JMP    rest

done:
	RET

// func forwardAVX2(c *Columns, x []float64)
TEXT ·forwardAVX2(SB), NOSPLIT, $0-32
	MOVQ c+0(FP), R15
	COLUMNS(R15)
	MOVQ (Columns_Lead+8)(R15), R15
	MOVQ x_base+8(FP), DI
	XORL CX, CX
	JMP  next
	PCALIGN $32

column:
	MOVL   (R8)(CX*4), AX
	MOVL   4(R8)(CX*4), BX
	VMOVSD (DI)(CX*8), X0
	INCQ   CX
	CMPL   AX, BX
	JEQ    next

entry:
	MOVL         (R9)(AX*4), DX
	VMOVSD       (R10)(AX*8), X1
	VFNMADD213SD (DI)(DX*8), X0, X1
	VMOVSD       X1, (DI)(DX*8)
	INCL         AX
	CMPL         AX, BX
	JNE          entry

next:
	CMPQ CX, R15
	JLT  column
	RET

// func forwardQuadAVX2(c *Columns, x []sparse.Quad)
TEXT ·forwardQuadAVX2(SB), NOSPLIT, $0-32
	MOVQ c+0(FP), R15
	COLUMNS(R15)
	MOVQ (Columns_Lead+8)(R15), R15
	MOVQ x_base+8(FP), DI
	MOVQ DI, SI
	XORL CX, CX
	JMP  next
	PCALIGN $32

column:
	MOVL    (R8)(CX*4), AX
	MOVL    4(R8)(CX*4), BX
	VMOVUPD (SI), Y0
	ADDQ    $32, SI
	INCQ    CX
	CMPL    AX, BX
	JEQ     next

entry:
	MOVL         (R9)(AX*4), DX
	SHLQ         $5, DX
	VBROADCASTSD (R10)(AX*8), Y1
	VFNMADD213PD (DI)(DX*1), Y0, Y1
	VMOVUPD      Y1, (DI)(DX*1)
	INCL         AX
	CMPL         AX, BX
	JNE          entry

next:
	CMPQ CX, R15
	JLT  column
	VZEROUPPER
	RET

// The backward passes take a column from its last entry to its first, which
// is the one most lately computed.

// func backwardAVX2(c *Columns, inverse, x []float64)
TEXT ·backwardAVX2(SB), NOSPLIT, $0-56
	MOVQ c+0(FP), R15
	COLUMNS(R15)
	MOVQ (Columns_Lead+8)(R15), CX
	MOVQ inverse_base+8(FP), SI
	MOVQ x_base+32(FP), DI
	JMP  next
	PCALIGN $32

column:
	MOVL   (R8)(CX*4), AX
	MOVL   4(R8)(CX*4), BX
	VMOVSD (DI)(CX*8), X0
	VMULSD (SI)(CX*8), X0, X0
	CMPL   AX, BX
	JEQ    store

entry:
	DECL         BX
	MOVL         (R9)(BX*4), DX
	VMOVSD       (R10)(BX*8), X1
	VFNMADD231SD (DI)(DX*8), X1, X0
	CMPL         AX, BX
	JNE          entry

store:
	VMOVSD X0, (DI)(CX*8)

next:
	DECQ CX
	JGE  column
	RET

// func backwardQuadAVX2(c *Columns, inverse []float64, x []sparse.Quad)
TEXT ·backwardQuadAVX2(SB), NOSPLIT, $0-56
	MOVQ c+0(FP), R15
	COLUMNS(R15)
	MOVQ (Columns_Lead+8)(R15), CX
	MOVQ inverse_base+8(FP), SI
	MOVQ x_base+32(FP), DI
	MOVQ CX, R11
	SHLQ $5, R11
	ADDQ DI, R11
	JMP  next
	PCALIGN $32

column:
	SUBQ         $32, R11
	MOVL         (R8)(CX*4), AX
	MOVL         4(R8)(CX*4), BX
	VBROADCASTSD (SI)(CX*8), Y0
	VMULPD       (R11), Y0, Y0
	CMPL         AX, BX
	JEQ          store

entry:
	DECL         BX
	MOVL         (R9)(BX*4), DX
	SHLQ         $5, DX
	VBROADCASTSD (R10)(BX*8), Y1
	VFNMADD231PD (DI)(DX*1), Y1, Y0
	CMPL         AX, BX
	JNE          entry

store:
	VMOVUPD Y0, (R11)

next:
	DECQ CX
	JGE  column
	VZEROUPPER
	RET

//go:build !noasm

#include "go_asm.h"
#include "textflag.h"

// Both products take a column's entries in pairs, on two sums, after an odd one.
// R8 start, R9 index, R10 value, SI x, DI out, CX columns left, AX entry, BX its end.

// func mulTransAVX2(start, index []int32, value, x, out []float64)
TEXT ·mulTransAVX2(SB), NOSPLIT, $0-120
	MOVQ  start_base+0(FP), R8
	MOVQ  index_base+24(FP), R9
	MOVQ  value_base+48(FP), R10
	MOVQ  x_base+72(FP), SI
	MOVQ  out_base+96(FP), DI
	MOVQ  out_len+104(FP), CX
	TESTQ CX, CX
	JZ    done
	PCALIGN $32

column:
	MOVL        (R8), AX
	MOVL        4(R8), BX
	VXORPD      X0, X0, X0
	MOVL        BX, DX
	SUBL        AX, DX
	TESTL       $1, DX
	JZ          even
	MOVL        (R9)(AX*4), DX
	VMOVSD      (R10)(AX*8), X2
	VMULSD      (SI)(DX*8), X2, X0
	INCL        AX

even:
	CMPL   AX, BX
	JEQ    store
	VXORPD X1, X1, X1

pair:
	MOVL        (R9)(AX*4), DX
	MOVL        4(R9)(AX*4), R11
	VMOVSD      (R10)(AX*8), X2
	VMOVSD      8(R10)(AX*8), X3
	VFMADD231SD (SI)(DX*8), X2, X0
	VFMADD231SD (SI)(R11*8), X3, X1
	ADDL        $2, AX
	CMPL        AX, BX
	JNE         pair
	VADDSD      X1, X0, X0

store:
	VMOVSD X0, (DI)
	ADDQ   $4, R8
	ADDQ   $8, DI
	DECQ   CX
	JNZ    column

done:
	RET

// func mulTransQuadAVX2(start, index []int32, value []float64, x, out []sparse.Quad)
TEXT ·mulTransQuadAVX2(SB), NOSPLIT, $0-120
	MOVQ  start_base+0(FP), R8
	MOVQ  index_base+24(FP), R9
	MOVQ  value_base+48(FP), R10
	MOVQ  x_base+72(FP), SI
	MOVQ  out_base+96(FP), DI
	MOVQ  out_len+104(FP), CX
	TESTQ CX, CX
	JZ    done
	PCALIGN $32

column:
	MOVL         (R8), AX
	MOVL         4(R8), BX
	VXORPD       X0, X0, X0
	MOVL         BX, DX
	SUBL         AX, DX
	TESTL        $1, DX
	JZ           even
	MOVL         (R9)(AX*4), DX
	SHLQ         $5, DX
	VBROADCASTSD (R10)(AX*8), Y2
	VMULPD       (SI)(DX*1), Y2, Y0
	INCL         AX

even:
	CMPL   AX, BX
	JEQ    store
	VXORPD X1, X1, X1

pair:
	MOVL         (R9)(AX*4), DX
	MOVL         4(R9)(AX*4), R11
	SHLQ         $5, DX
	SHLQ         $5, R11
	VBROADCASTSD (R10)(AX*8), Y2
	VBROADCASTSD 8(R10)(AX*8), Y3
	VFMADD231PD  (SI)(DX*1), Y2, Y0
	VFMADD231PD  (SI)(R11*1), Y3, Y1
	ADDL         $2, AX
	CMPL         AX, BX
	JNE          pair
	VADDPD       Y1, Y0, Y0

store:
	VMOVUPD Y0, (DI)
	ADDQ    $4, R8
	ADDQ    $32, DI
	DECQ    CX
	JNZ     column
	VZEROUPPER

done:
	RET

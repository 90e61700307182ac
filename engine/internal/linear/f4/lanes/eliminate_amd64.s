//go:build !purego

#include "textflag.h"

// Both kernels are eliminateGo. DI is the accumulators, SI the next column and R10 the last that
// may be read. R12 is the next shape, R13 their end and R9 the tails. Of the reducer in hand, BX is
// the lead, DX the next coefficient and CX the end of its columns.
#define ARGUMENTS \
	MOVQ m+0(FP), AX; \
	MOVQ acc_base+8(FP), DI; \
	MOVQ cols_base+32(FP), SI; \
	MOVQ cols_cap+48(FP), R10; \
	LEAQ -4(SI)(R10*4), R10; \
	MOVQ shapes_base+56(FP), R12; \
	MOVQ shapes_len+64(FP), R13; \
	LEAQ (R12)(R13*4), R13; \
	MOVQ coefs_base+80(FP), R9; \
	MOVQ SI, CX

// PREFETCH fetches the column that is due 32 steps from now.
#define PREFETCH \
	LEAQ       128(SI), R11; \
	CMPQ       R11, R10; \
	CMOVQHI    R10, R11; \
	MOVL       (R11), R11; \
	SHLQ       $6, R11; \
	PREFETCHT0 (DI)(R11*1)

// COLUMN sets r to the address of the next column.
#define COLUMN(r) \
	PREFETCH; \
	MOVL (SI), r; \
	ADDQ $4, SI; \
	SHLQ $6, r; \
	ADDQ DI, r

// REDUCER takes up the next reducer, or goes to done.
#define REDUCER \
	MOVQ CX, SI; \
	CMPQ R12, R13; \
	JEQ  done; \
	COLUMN(BX); \
	MOVL (R12), R8; \
	ADDQ $4, R12; \
	LEAQ (R8)(R8*2), R8; \
	MOVQ (R9)(R8*8), DX; \
	MOVQ 8(R9)(R8*8), CX; \
	LEAQ (SI)(CX*4), CX

// HIGH512 sets out to the high halves of the products of z with the even and the odd lanes.
// K2 selects the even lanes.
#define HIGH512(z, even, odd, out) \
	VPMULUDQ  even, z, Z6; \
	VPMULUDQ  odd, z, out; \
	VMOVSHDUP Z6, K2, out

TEXT ·eliminateAVX512(SB), NOSPLIT, $0-112
	ARGUMENTS
	MOVL         $0x5555, R8
	KMOVW        R8, K2
	VPBROADCASTD 0(AX), Z13
	VPBROADCASTD 4(AX), Z14
	VPXORD       Z12, Z12, Z12
	VPTERNLOGD   $0xff, Z11, Z11, Z11

next:
	REDUCER
	VMOVDQU32 (BX), Z0
	VPTESTMD  Z0, Z0, K1
	KORTESTW  K1, K1
	JZ        next
	VMOVDQU32 Z12, (BX)
	CMPQ      SI, CX
	JEQ       next

	// Z13 is p, Z1 and Z2 are q, and Z3 is f: the high half of q·p, plus a carry unless x is 0.
	VPMULLD Z14, Z0, Z1
	VPSRLQ  $32, Z1, Z2
	HIGH512(Z13, Z1, Z2, Z3)
	VPSUBD  Z11, Z3, K1, Z3

loop:
	COLUMN(R8)
	VPBROADCASTD (DX), Z4
	ADDQ         $4, DX
	HIGH512(Z4, Z1, Z2, Z5)
	VPMULLD      Z3, Z4, Z4
	VPMULLD      Z13, Z5, Z5
	VPSUBD       Z5, Z4, Z4
	VPSUBD       Z13, Z4, Z5
	VPMINUD      Z5, Z4, Z4
	VPADDD       (R8), Z4, Z4
	VPSUBD       Z13, Z4, Z5
	VPMINUD      Z5, Z4, Z4
	VMOVDQU32    Z4, (R8)
	CMPQ         SI, CX
	JNE          loop
	JMP          next

done:
	SUBQ cols_base+32(FP), SI
	SHRQ $2, SI
	MOVQ SI, used+104(FP)
	VZEROUPPER
	RET

#define HIGH256(y, even, odd, out) \
	VPMULUDQ even, y, Y6; \
	VPMULUDQ odd, y, out; \
	VPSRLQ   $32, Y6, Y6; \
	VPBLENDD $0x55, Y6, out, out

// FACTORS256 turns the entries in x into f. Y13 is p, Y14 is -1/p, and Y12 is 0.
#define FACTORS256(x, even, odd) \
	VPMULLD  Y14, x, even; \
	VPSRLQ   $32, even, odd; \
	VPCMPGTD Y12, x, Y5; \
	HIGH256(Y13, even, odd, x); \
	VPSUBD   Y5, x, x

#define UPDATE256(off, f, even, odd) \
	HIGH256(Y4, even, odd, Y5); \
	VPMULLD f, Y4, Y7; \
	VPMULLD Y13, Y5, Y5; \
	VPSUBD  Y5, Y7, Y7; \
	VPSUBD  Y13, Y7, Y5; \
	VPMINUD Y5, Y7, Y7; \
	VPADDD  off(R8), Y7, Y7; \
	VPSUBD  Y13, Y7, Y5; \
	VPMINUD Y5, Y7, Y7; \
	VMOVDQU Y7, off(R8)

TEXT ·eliminateAVX2(SB), NOSPLIT, $0-112
	ARGUMENTS
	VPBROADCASTD 0(AX), Y13
	VPBROADCASTD 4(AX), Y14
	VPXOR        Y12, Y12, Y12

next:
	REDUCER
	VMOVDQU (BX), Y0
	VMOVDQU 32(BX), Y8
	VPOR    Y0, Y8, Y5
	VPTEST  Y5, Y5
	JZ      next
	VMOVDQU Y12, (BX)
	VMOVDQU Y12, 32(BX)
	CMPQ    SI, CX
	JEQ     next
	FACTORS256(Y0, Y1, Y2)
	FACTORS256(Y8, Y9, Y10)

loop:
	COLUMN(R8)
	VPBROADCASTD (DX), Y4
	ADDQ         $4, DX
	UPDATE256(0, Y0, Y1, Y2)
	UPDATE256(32, Y8, Y9, Y10)
	CMPQ         SI, CX
	JNE          loop
	JMP          next

done:
	SUBQ cols_base+32(FP), SI
	SHRQ $2, SI
	MOVQ SI, used+104(FP)
	VZEROUPPER
	RET

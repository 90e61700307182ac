//go:build !purego

#include "textflag.h"

// Both kernels are eliminateGo. AX is the modulus, DI the accumulators, BX the lead,
// SI the columns, CX their number and DX the coefficients. R9 counts the steps.

// PREFETCH fetches the column that is due some steps after step R9, or else the last one.
// It looks on into the capacity of cols, which holds the next reducers. R10 is its last index.
#define PREFETCH(ahead) \
	LEAQ       ahead(R9), R11; \
	CMPQ       R11, R10; \
	CMOVQGT    R10, R11; \
	MOVL       (SI)(R11*4), R11; \
	SHLQ       $6, R11; \
	PREFETCHT0 (DI)(R11*1)

// HIGH512 sets out to the high halves of the products of z with the even and the odd lanes.
// K2 selects the even lanes.
#define HIGH512(z, even, odd, out) \
	VPMULUDQ  even, z, Z6; \
	VPMULUDQ  odd, z, out; \
	VMOVSHDUP Z6, K2, out

TEXT ·eliminateAVX512(SB), NOSPLIT, $0-88
	MOVQ      lead+32(FP), BX
	VMOVDQU32 (BX), Z0
	VPTESTMD  Z0, Z0, K1
	KORTESTW  K1, K1
	JZ        done
	VPXORD    Z1, Z1, Z1
	VMOVDQU32 Z1, (BX)
	MOVQ      cols_len+48(FP), CX
	TESTQ     CX, CX
	JZ        done

	MOVQ  m+0(FP), AX
	MOVQ  acc_base+8(FP), DI
	MOVQ  cols_base+40(FP), SI
	MOVQ  cols_cap+56(FP), R10
	DECQ  R10
	MOVQ  coefs_base+64(FP), DX
	MOVL  $0x5555, R8
	KMOVW R8, K2

	// Z13 is p, Z1 and Z2 are q, and Z3 is f: the high half of q·p, plus a carry unless x is 0.
	VPBROADCASTD 0(AX), Z13
	VPMULLD.BCST 4(AX), Z0, Z1
	VPSRLQ       $32, Z1, Z2
	HIGH512(Z13, Z1, Z2, Z3)
	VPTERNLOGD   $0xff, Z4, Z4, Z4
	VPSUBD       Z4, Z3, K1, Z3
	XORQ         R9, R9
	PREFETCH(31)

loop:
	PREFETCH(32)
	MOVL         (SI)(R9*4), R8
	SHLQ         $6, R8
	VPBROADCASTD (DX)(R9*4), Z4
	HIGH512(Z4, Z1, Z2, Z5)
	VPMULLD      Z3, Z4, Z4
	VPMULLD      Z13, Z5, Z5
	VPSUBD       Z5, Z4, Z4
	VPSUBD       Z13, Z4, Z5
	VPMINUD      Z5, Z4, Z4
	VPADDD       (DI)(R8*1), Z4, Z4
	VPSUBD       Z13, Z4, Z5
	VPMINUD      Z5, Z4, Z4
	VMOVDQU32    Z4, (DI)(R8*1)
	INCQ         R9
	CMPQ         R9, CX
	JLT          loop

done:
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
	VPADDD  off(DI)(R8*1), Y7, Y7; \
	VPSUBD  Y13, Y7, Y5; \
	VPMINUD Y5, Y7, Y7; \
	VMOVDQU Y7, off(DI)(R8*1)

TEXT ·eliminateAVX2(SB), NOSPLIT, $0-88
	MOVQ    lead+32(FP), BX
	VMOVDQU (BX), Y0
	VMOVDQU 32(BX), Y8
	VPOR    Y0, Y8, Y5
	VPTEST  Y5, Y5
	JZ      done
	VPXOR   Y12, Y12, Y12
	VMOVDQU Y12, (BX)
	VMOVDQU Y12, 32(BX)
	MOVQ    cols_len+48(FP), CX
	TESTQ   CX, CX
	JZ      done

	MOVQ m+0(FP), AX
	MOVQ acc_base+8(FP), DI
	MOVQ cols_base+40(FP), SI
	MOVQ cols_cap+56(FP), R10
	DECQ R10
	MOVQ coefs_base+64(FP), DX

	VPBROADCASTD 0(AX), Y13
	VPBROADCASTD 4(AX), Y14
	FACTORS256(Y0, Y1, Y2)
	FACTORS256(Y8, Y9, Y10)
	XORQ         R9, R9
	PREFETCH(31)

loop:
	PREFETCH(32)
	MOVL         (SI)(R9*4), R8
	SHLQ         $6, R8
	VPBROADCASTD (DX)(R9*4), Y4
	UPDATE256(0, Y0, Y1, Y2)
	UPDATE256(32, Y8, Y9, Y10)
	INCQ         R9
	CMPQ         R9, CX
	JLT          loop

done:
	VZEROUPPER
	RET

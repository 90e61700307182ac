//go:build !purego

#include "textflag.h"

// Both kernels are eliminateGo. AX is the modulus, DI the accumulators, BX the
// lead, SI the columns, CX their number and DX the coefficients.

// Z13, Z14 and Z12 hold p, -1/p and p².
#define REDUCE512(off, z) \
	VMOVDQU64 off(BX), z; \
	VMOVDQU64 Z11, off(BX); \
	VPMULUDQ  Z14, z, Z2; \
	VPMULUDQ  Z13, Z2, Z2; \
	VPADDQ    Z2, z, z; \
	VPSRLQ    $32, z, z; \
	VPSUBQ    Z13, z, Z2; \
	VPMINUQ   Z2, z, z

#define UPDATE512(off, z) \
	VPMULUDQ  Z4, z, Z2; \
	VPADDQ    off(DI)(R8*1), Z2, Z2; \
	VPSUBQ    Z12, Z2, Z3; \
	VPMINUQ   Z3, Z2, Z2; \
	VMOVDQU64 Z2, off(DI)(R8*1)

TEXT ·eliminateAVX512(SB), NOSPLIT, $0-88
	MOVQ m+0(FP), AX
	MOVQ acc_base+8(FP), DI
	MOVQ lead+32(FP), BX
	MOVQ cols_base+40(FP), SI
	MOVQ cols_len+48(FP), CX
	MOVQ coefs_base+64(FP), DX
	VPBROADCASTQ 0(AX), Z13
	VPBROADCASTQ 8(AX), Z14
	VPBROADCASTQ 16(AX), Z12
	VPXORQ       Z11, Z11, Z11
	REDUCE512(0, Z0)
	REDUCE512(64, Z1)
	VPORQ    Z0, Z1, Z2
	VPTESTMQ Z2, Z2, K1
	KORTESTW K1, K1
	JZ       done
	XORQ     R9, R9
	JMP      test

loop:
	MOVL         (SI)(R9*4), R8
	SHLQ         $7, R8
	VPBROADCASTD (DX)(R9*4), Z4
	UPDATE512(0, Z0)
	UPDATE512(64, Z1)
	INCQ R9

test:
	CMPQ R9, CX
	JLT  loop

done:
	VZEROUPPER
	RET

// AVX2 has no unsigned minimum of 64 bits, so the sign of the difference selects.
#define REDUCE256(off, y) \
	VMOVDQU   off(BX), y; \
	VMOVDQU   Y11, off(BX); \
	VPMULUDQ  Y14, y, Y5; \
	VPMULUDQ  Y13, Y5, Y5; \
	VPADDQ    Y5, y, y; \
	VPSRLQ    $32, y, y; \
	VPSUBQ    Y13, y, Y5; \
	VBLENDVPD Y5, y, Y5, y

#define UPDATE256(off, y) \
	VPMULUDQ  Y4, y, Y5; \
	VPADDQ    off(DI)(R8*1), Y5, Y5; \
	VPSUBQ    Y12, Y5, Y6; \
	VBLENDVPD Y6, Y5, Y6, Y5; \
	VMOVDQU   Y5, off(DI)(R8*1)

TEXT ·eliminateAVX2(SB), NOSPLIT, $0-88
	MOVQ m+0(FP), AX
	MOVQ acc_base+8(FP), DI
	MOVQ lead+32(FP), BX
	MOVQ cols_base+40(FP), SI
	MOVQ cols_len+48(FP), CX
	MOVQ coefs_base+64(FP), DX
	VPBROADCASTQ 0(AX), Y13
	VPBROADCASTQ 8(AX), Y14
	VPBROADCASTQ 16(AX), Y12
	VPXOR        Y11, Y11, Y11
	REDUCE256(0, Y0)
	REDUCE256(32, Y1)
	REDUCE256(64, Y2)
	REDUCE256(96, Y3)
	VPOR   Y0, Y1, Y5
	VPOR   Y2, Y3, Y6
	VPOR   Y5, Y6, Y5
	VPTEST Y5, Y5
	JZ     done
	XORQ   R9, R9
	JMP    test

loop:
	MOVL         (SI)(R9*4), R8
	SHLQ         $7, R8
	VPBROADCASTD (DX)(R9*4), Y4
	UPDATE256(0, Y0)
	UPDATE256(32, Y1)
	UPDATE256(64, Y2)
	UPDATE256(96, Y3)
	INCQ R9

test:
	CMPQ R9, CX
	JLT  loop

done:
	VZEROUPPER
	RET

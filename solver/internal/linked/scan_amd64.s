#include "go_asm.h"
#include "textflag.h"

// The place of each lane's leg out, in the first eight stops.
DATA places<>+0(SB)/8, $0x0000000200000000
DATA places<>+8(SB)/8, $0x0000000600000004
DATA places<>+16(SB)/8, $0x0000000a00000008
DATA places<>+24(SB)/8, $0x0000000e0000000c
GLOBL places<>(SB), RODATA|NOPTR, $32

DATA constants<>+0(SB)/4, $const_nowhere
DATA constants<>+4(SB)/4, $~const_positionMask
DATA constants<>+8(SB)/4, $(2*const_lanes)
DATA constants<>+12(SB)/4, $1
GLOBL constants<>(SB), RODATA|NOPTR, $16

// Throughout, DI is the scan, SI its next stops and R14 its links. AX to DX and R8 to R11 are the offsets of
// eight stops' records, which are 32 bytes each. Y13 holds nowhere, and Y14 the lanes' positions.
#define OFFSET(lane, register) \
	MOVWLZX (2*lane)(SI), register \
	SHLL    $5, register

#define FETCH_FOUR(field, a, b, c, d, x) \
	MOVWLZX field(R14)(a*1), R12          \
	VMOVD   (R13)(R12*4), x           \
	MOVWLZX field(R14)(b*1), R12          \
	VPINSRD $1, (R13)(R12*4), x, x    \
	MOVWLZX field(R14)(c*1), R12          \
	VPINSRD $2, (R13)(R12*4), x, x    \
	MOVWLZX field(R14)(d*1), R12          \
	VPINSRD $3, (R13)(R12*4), x, x

// FETCH indexes one of the scan's arrays by a field of each link. On AMD's processors the gather instruction takes
// twice as long.
#define FETCH(array, field, x, y) \
	MOVQ        array(DI), R13                     \
	FETCH_FOUR(field, AX, BX, CX, DX, x)    \
	FETCH_FOUR(field, R8, R9, R10, R11, X4) \
	VINSERTI128 $1, X4, y, y

// FETCH_LEGS reads two rows: Y6 and Y7 are the ways to the task and on for the leg out, Y8 and Y9 for the leg in.
#define FETCH_LEGS(into, outOf, symmetric) \
	FETCH(into, link_site, X6, Y6)      \
	FETCH(outOf, link_nextSite, X7, Y7) \
	FETCH(into, link_prevSite, X8, Y8)  \
	VMOVDQA Y6, Y9                         \
	CMPQ    R13, outOf(DI)                 \
	JEQ     symmetric                      \
	FETCH(outOf, link_site, X9, Y9)     \
symmetric:

// HALVES loads the first 16 bytes of each stop's record into a half of Y0 to Y3.
#define HALVES(base) \
	VMOVDQU     (base)(AX*1), X0          \
	VMOVDQU     (base)(BX*1), X1          \
	VMOVDQU     (base)(CX*1), X2          \
	VMOVDQU     (base)(DX*1), X3          \
	VINSERTI128 $1, (base)(R8*1), Y0, Y0  \
	VINSERTI128 $1, (base)(R9*1), Y1, Y1  \
	VINSERTI128 $1, (base)(R10*1), Y2, Y2 \
	VINSERTI128 $1, (base)(R11*1), Y3, Y3

// TOURS loads the first 16 bytes of two stops' tours into the halves of a register.
#define TOURS(low, high, x, y) \
	MOVWLZX     link_route(R14)(low*1), R12  \
	SHLL        $5, R12                      \
	VMOVDQU     (R13)(R12*1), x              \
	MOVWLZX     link_route(R14)(high*1), R12 \
	SHLL        $5, R12                      \
	VINSERTI128 $1, (R13)(R12*1), y, y

// RULE_OUT makes a leg negative where Y0 marks the wrong type, or where its detour, masked by Y15, takes longer than Y5.
#define RULE_OUT(ways, leg) \
	VPSUBD   leg, ways, Y4 \
	VPAND    Y15, Y4, Y4   \
	VPCMPGTD Y5, Y4, Y4    \
	VPOR     Y0, leg, leg  \
	VPOR     Y4, leg, leg

// KEYS turns the ways round into keys. Y1 is the surcharge, and a negative leg rules its position out.
#define KEYS(ways, leg) \
	VPSUBD    leg, ways, ways \
	VCVTDQ2PS ways, ways      \
	VADDPS    Y1, ways, ways  \
	VPAND     Y4, ways, ways  \
	VPOR      Y14, ways, ways \
	VBLENDVPS leg, Y13, ways, ways

// IN_TIME rules out the keys of positions that come too late. It overwrites departure and latest.
#define IN_TIME(departure, into, outOf, latest, keys) \
	VPADDD       into, departure, departure       \
	VPBROADCASTD (scan_site+site_open)(DI), Y4    \
	VPMAXSD      Y4, departure, departure         \
	VPSUBD       outOf, latest, latest            \
	VPBROADCASTD (scan_site+site_service)(DI), Y4 \
	VPSUBD       Y4, latest, latest               \
	VPBROADCASTD (scan_site+site_close)(DI), Y4   \
	VPMINSD      Y4, latest, latest               \
	VPCMPGTD     latest, departure, Y4            \
	VBLENDVPS    Y4, Y13, keys, keys

// func leastByVectors(s *scan) key
TEXT ·leastByVectors(SB), NOSPLIT, $8-12
	MOVQ         s+0(FP), DI
	MOVQ         scan_links(DI), R14
	LEAQ         scan_stops(DI), SI
	MOVQ         scan_count(DI), AX
	LEAQ         (SI)(AX*2), AX
	MOVQ         AX, end-8(SP)
	VPBROADCASTD constants<>+0(SB), Y13
	VMOVDQU      places<>(SB), Y14
	VMOVDQA      Y13, Y12 // The least keys so far.

eight:
	OFFSET(0, AX)
	OFFSET(1, BX)
	OFFSET(2, CX)
	OFFSET(3, DX)
	OFFSET(4, R8)
	OFFSET(5, R9)
	OFFSET(6, R10)
	OFFSET(7, R11)
	HALVES(R14)
	VSHUFPS $0xee, Y1, Y0, Y0
	VSHUFPS $0xee, Y3, Y2, Y1
	VSHUFPS $0x88, Y1, Y0, Y2 // leg
	VSHUFPS $0xdd, Y1, Y0, Y3 // legIn
	FETCH_LEGS(scan_into, scan_outOf, costsFetched)

	VPADDD Y6, Y7, Y10
	VPADDD Y8, Y9, Y11

	MOVQ    scan_summaries(DI), R13
	TOURS(AX, R8, X0, Y0)
	TOURS(BX, R9, X1, Y1)
	TOURS(CX, R10, X4, Y4)
	TOURS(DX, R11, X5, Y5)
	VSHUFPS $0x44, Y1, Y0, Y15
	VSHUFPS $0xee, Y1, Y0, Y0
	VSHUFPS $0x44, Y5, Y4, Y1
	VSHUFPS $0xee, Y5, Y4, Y4
	VSHUFPS $0xdd, Y1, Y15, Y5 // spare
	VSHUFPS $0x88, Y1, Y15, Y1 // room
	CMPB    scan_ruled(DI), $0
	JEQ     price

	VSHUFPS      $0x88, Y4, Y0, Y0                 // typeBit
	VPBROADCASTD (scan_site+site_types)(DI), Y4
	VPAND        Y4, Y0, Y4
	VPXOR        Y0, Y0, Y0
	VPCMPEQD     Y0, Y4, Y0
	VPBROADCASTD (scan_site+site_service)(DI), Y4
	VPSUBD       Y4, Y5, Y5
	VPBROADCASTD scan_detourMask(DI), Y15
	RULE_OUT(Y10, Y2)
	RULE_OUT(Y11, Y3)

price:
	VPXOR        Y0, Y0, Y0
	VPMAXSD      Y0, Y1, Y1
	VCVTDQ2PS    Y1, Y5
	VBROADCASTSS scan_roomPrice(DI), Y4
	VMULPS       Y4, Y5, Y5
	VPBROADCASTD (scan_site+site_demand)(DI), Y4
	VPSUBD       Y1, Y4, Y1
	VPMAXSD      Y0, Y1, Y1
	VCVTDQ2PS    Y1, Y1
	VBROADCASTSS scan_price(DI), Y4
	VMULPS       Y4, Y1, Y1
	VADDPS       Y5, Y1, Y1

	VPBROADCASTD constants<>+4(SB), Y4
	KEYS(Y10, Y2)
	KEYS(Y11, Y3)
	VPBROADCASTD constants<>+12(SB), Y4
	VPOR         Y4, Y11, Y11

	MOVQ  scan_timeInto(DI), R13
	TESTQ R13, R13
	JEQ   keep
	CMPQ  R13, scan_into(DI)
	JEQ   timesFetched
	FETCH_LEGS(scan_timeInto, scan_timeOutOf, timesFetched)
	MOVQ    scan_times(DI), R13
	HALVES(R13)
	VSHUFPS $0x44, Y1, Y0, Y4
	VSHUFPS $0xee, Y1, Y0, Y5
	VSHUFPS $0x44, Y3, Y2, Y1
	VSHUFPS $0xee, Y3, Y2, Y3
	VSHUFPS $0x88, Y1, Y4, Y0 // departure
	VSHUFPS $0xdd, Y1, Y4, Y1 // nextLatest
	VSHUFPS $0x88, Y3, Y5, Y2 // prevDeparture
	VSHUFPS $0xdd, Y3, Y5, Y3 // latest
	IN_TIME(Y0, Y6, Y7, Y1, Y10)
	IN_TIME(Y2, Y8, Y9, Y3, Y11)

keep:
	VPMINSD      Y10, Y11, Y10
	VPMINSD      Y10, Y12, Y12
	VPBROADCASTD constants<>+8(SB), Y4
	VPADDD       Y4, Y14, Y14
	ADDQ         $(2*const_lanes), SI
	CMPQ         SI, end-8(SP)
	JCS          eight

	VEXTRACTI128 $1, Y12, X0
	VPMINSD      X0, X12, X0
	VPSHUFD      $0x4e, X0, X1
	VPMINSD      X1, X0, X0
	VPSHUFD      $0xb1, X0, X1
	VPMINSD      X1, X0, X0
	VMOVD        X0, AX
	MOVL         AX, ret+8(FP)
	VZEROUPPER
	RET

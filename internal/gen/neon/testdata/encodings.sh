#!/bin/bash
# Writes encodings.txt: each instruction of the test as LLVM assembles it.
set -euo pipefail
cd "$(dirname "$0")"
for shape in 4s 2d; do
	d=v21.$shape n=v10.$shape m=v31
	for op in fadd fsub fmul fdiv fmla fmls fabd fmin fmax fcmeq fcmge fcmgt faddp fminp fmaxp; do
		echo "$op $d, $n, $m.$shape"
	done
	for op in fabs fneg fsqrt; do
		echo "$op $d, $n"
	done
	for op in fmul fmla fmls; do
		for ((lane = 0; lane < ${shape:0:1}; lane++)); do
			echo "$op $d, $n, $m.${shape:1}[$lane]"
		done
	done
done | llvm-mc -triple=aarch64 -show-encoding |
	sed -nE 's|^\s(\w+)\s(.*\S) +// encoding: \[0x(..),0x(..),0x(..),0x(..)\]|\tWORD $0x\6\5\4\3 // \1 \2|p' >encodings.txt

;; The SIMD kernels of the record reader. scan-plain.ts does the same in TypeScript and documents each function.
(module
  (import "env" "memory" (memory 1))

  (func (export "scan")
    (param $at i32) (param $end i32) (param $delimiter i32) (param $quote i32)
    (param $marks i32) (param $lines i32) (param $specials i32) (result i32)
    (local $delimiters v128) (local $quotes v128) (local $feeds v128) (local $returns v128)
    (local $a v128) (local $b v128) (local $c v128) (local $d v128)
    (local $valid i64) (local $cuts i64) (local $ends i64) (local $bits i64)
    (local $markCount i32) (local $lineCount i32) (local $out i32)
    (local.set $delimiters (i8x16.splat (local.get $delimiter)))
    (local.set $quotes (i8x16.splat (local.get $quote)))
    (local.set $feeds (i8x16.splat (i32.const 10)))
    (local.set $returns (i8x16.splat (i32.const 13)))
    (local.set $markCount (i32.const 1))
    (local.set $valid (i64.const -1))
    (i32.store (local.get $marks) (i32.sub (local.get $at) (i32.const 1)))

    ;; 64 bytes a turn, each kind of byte as a 64-bit mask.
    (block $done (loop $block
      (br_if $done (i32.ge_u (local.get $at) (local.get $end)))
      (if (i32.lt_u (i32.sub (local.get $end) (local.get $at)) (i32.const 64)) (then
        (local.set $valid (i64.sub
          (i64.shl (i64.const 1) (i64.extend_i32_u (i32.sub (local.get $end) (local.get $at)))) (i64.const 1)))))
      (local.set $a (v128.load (local.get $at)))
      (local.set $b (v128.load offset=16 (local.get $at)))
      (local.set $c (v128.load offset=32 (local.get $at)))
      (local.set $d (v128.load offset=48 (local.get $at)))
      (local.set $ends (i64.and (local.get $valid) (i64.or
        (i64.extend_i32_u (i32.or (i8x16.bitmask (i8x16.eq (local.get $a) (local.get $feeds)))
          (i32.shl (i8x16.bitmask (i8x16.eq (local.get $b) (local.get $feeds))) (i32.const 16))))
        (i64.shl (i64.extend_i32_u (i32.or (i8x16.bitmask (i8x16.eq (local.get $c) (local.get $feeds)))
          (i32.shl (i8x16.bitmask (i8x16.eq (local.get $d) (local.get $feeds))) (i32.const 16)))) (i64.const 32)))))
      (local.set $cuts (i64.or (local.get $ends) (i64.and (local.get $valid) (i64.or
        (i64.extend_i32_u (i32.or (i8x16.bitmask (i8x16.eq (local.get $a) (local.get $delimiters)))
          (i32.shl (i8x16.bitmask (i8x16.eq (local.get $b) (local.get $delimiters))) (i32.const 16))))
        (i64.shl (i64.extend_i32_u (i32.or (i8x16.bitmask (i8x16.eq (local.get $c) (local.get $delimiters)))
          (i32.shl (i8x16.bitmask (i8x16.eq (local.get $d) (local.get $delimiters))) (i32.const 16)))) (i64.const 32))))))

      ;; Quotes and CRs are rare, so one test covers the block before their mask is made.
      (local.set $a (v128.or (i8x16.eq (local.get $a) (local.get $quotes)) (i8x16.eq (local.get $a) (local.get $returns))))
      (local.set $b (v128.or (i8x16.eq (local.get $b) (local.get $quotes)) (i8x16.eq (local.get $b) (local.get $returns))))
      (local.set $c (v128.or (i8x16.eq (local.get $c) (local.get $quotes)) (i8x16.eq (local.get $c) (local.get $returns))))
      (local.set $d (v128.or (i8x16.eq (local.get $d) (local.get $quotes)) (i8x16.eq (local.get $d) (local.get $returns))))
      (if (v128.any_true (v128.or (v128.or (local.get $a) (local.get $b)) (v128.or (local.get $c) (local.get $d)))) (then
        (local.set $bits (i64.and (local.get $valid) (i64.or
          (i64.extend_i32_u (i32.or (i8x16.bitmask (local.get $a)) (i32.shl (i8x16.bitmask (local.get $b)) (i32.const 16))))
          (i64.shl (i64.extend_i32_u (i32.or (i8x16.bitmask (local.get $c))
            (i32.shl (i8x16.bitmask (local.get $d)) (i32.const 16)))) (i64.const 32)))))
        (block $none (loop $special
          (br_if $none (i64.eqz (local.get $bits)))
          (i32.store (local.get $specials) (i32.add (local.get $at) (i32.wrap_i64 (i64.ctz (local.get $bits)))))
          (local.set $specials (i32.add (local.get $specials) (i32.const 4)))
          (local.set $bits (i64.and (local.get $bits) (i64.sub (local.get $bits) (i64.const 1))))
          (br $special)))))

      ;; The next two loops store before they know that there is something to store, and advance by the true count.
      ;; What they write in excess is overwritten, and their branches become predictable.
      (loop $line
        (local.set $bits (i64.sub (local.get $ends) (i64.const 1)))
        (i32.store (i32.add (local.get $lines) (i32.shl (local.get $lineCount) (i32.const 2)))
          (i32.add (local.get $markCount) (i32.wrap_i64 (i64.popcnt
            (i64.and (local.get $cuts) (i64.and (local.get $bits) (i64.xor (local.get $ends) (i64.const -1))))))))
        (local.set $lineCount (i32.add (local.get $lineCount) (i64.ne (local.get $ends) (i64.const 0))))
        (br_if $line (i64.ne (local.tee $ends (i64.and (local.get $ends) (local.get $bits))) (i64.const 0))))

      (local.set $out (i32.add (local.get $marks) (i32.shl (local.get $markCount) (i32.const 2))))
      (local.set $markCount (i32.add (local.get $markCount) (i32.wrap_i64 (i64.popcnt (local.get $cuts)))))
      (loop $mark
        (i32.store offset=0 (local.get $out) (i32.add (local.get $at) (i32.wrap_i64 (i64.ctz (local.get $cuts)))))
        (local.set $cuts (i64.and (local.get $cuts) (i64.sub (local.get $cuts) (i64.const 1))))
        (i32.store offset=4 (local.get $out) (i32.add (local.get $at) (i32.wrap_i64 (i64.ctz (local.get $cuts)))))
        (local.set $cuts (i64.and (local.get $cuts) (i64.sub (local.get $cuts) (i64.const 1))))
        (i32.store offset=8 (local.get $out) (i32.add (local.get $at) (i32.wrap_i64 (i64.ctz (local.get $cuts)))))
        (local.set $cuts (i64.and (local.get $cuts) (i64.sub (local.get $cuts) (i64.const 1))))
        (i32.store offset=12 (local.get $out) (i32.add (local.get $at) (i32.wrap_i64 (i64.ctz (local.get $cuts)))))
        (local.set $cuts (i64.and (local.get $cuts) (i64.sub (local.get $cuts) (i64.const 1))))
        (i32.store offset=16 (local.get $out) (i32.add (local.get $at) (i32.wrap_i64 (i64.ctz (local.get $cuts)))))
        (local.set $cuts (i64.and (local.get $cuts) (i64.sub (local.get $cuts) (i64.const 1))))
        (i32.store offset=20 (local.get $out) (i32.add (local.get $at) (i32.wrap_i64 (i64.ctz (local.get $cuts)))))
        (local.set $cuts (i64.and (local.get $cuts) (i64.sub (local.get $cuts) (i64.const 1))))
        (i32.store offset=24 (local.get $out) (i32.add (local.get $at) (i32.wrap_i64 (i64.ctz (local.get $cuts)))))
        (local.set $cuts (i64.and (local.get $cuts) (i64.sub (local.get $cuts) (i64.const 1))))
        (i32.store offset=28 (local.get $out) (i32.add (local.get $at) (i32.wrap_i64 (i64.ctz (local.get $cuts)))))
        (local.set $cuts (i64.and (local.get $cuts) (i64.sub (local.get $cuts) (i64.const 1))))
        (local.set $out (i32.add (local.get $out) (i32.const 32)))
        (br_if $mark (i64.ne (local.get $cuts) (i64.const 0))))

      (local.set $at (i32.add (local.get $at) (i32.const 64)))
      (br $block)))
    (i32.store (local.get $specials) (local.get $end))
    (local.get $lineCount))

  ;; Reads a cell of up to 16 bytes in one vector. Memory starts with the divisor for each place of the decimal mark.
  (func (export "numbers")
    (param $rows i32) (param $count i32) (param $marks i32) (param $decimal i32) (param $quote i32) (param $out i32) (result i32)
    (local $last i32) (local $cell i32) (local $start i32) (local $end i32) (local $negative i32)
    (local $length i32) (local $found i32) (local $point i32) (local $left i32)
    (local $lanes v128) (local $text v128) (local $inside v128) (local $digits v128)
    (local $decimals v128) (local $zeros v128) (local $nines v128)
    (local $tens v128) (local $hundreds v128) (local $myriads v128)
    (local.set $lanes (v128.const i8x16 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15))
    (local.set $decimals (i8x16.splat (local.get $decimal)))
    (local.set $zeros (i8x16.splat (i32.const 48)))
    (local.set $nines (i8x16.splat (i32.const 9)))
    (local.set $tens (i16x8.splat (i32.const 0x0a01)))
    (local.set $hundreds (i32x4.splat (i32.const 0x00010064)))
    (local.set $myriads (i32x4.splat (i32.const 0x00012710)))
    (local.set $last (i32.add (local.get $rows) (i32.shl (local.get $count) (i32.const 2))))
    (block $done (loop $row
      (br_if $done (i32.eq (local.get $rows) (local.get $last)))
      (local.set $cell (i32.add (local.get $marks) (i32.shl (i32.load (local.get $rows)) (i32.const 2))))
      (local.set $start (i32.add (i32.load (local.get $cell)) (i32.const 1)))
      (local.set $end (i32.load offset=4 (local.get $cell)))
      (if (i32.eq (i32.load8_u (local.get $start)) (local.get $quote)) (then
        (if (i32.eq (i32.load8_u (i32.sub (local.get $end) (i32.const 1))) (local.get $quote)) (then
          (local.set $start (i32.add (local.get $start) (i32.const 1)))
          (local.set $end (i32.sub (local.get $end) (i32.const 1)))))))
      (local.set $negative (i32.eq (i32.load8_u (local.get $start)) (i32.const 45)))
      (local.set $length (i32.sub (i32.sub (local.get $end) (local.get $start)) (local.get $negative)))

      ;; The cell lies at the right of the vector. Lanes left of the decimal mark move up one, to close the gap.
      (local.set $text (v128.load (i32.sub (local.get $end) (i32.const 16))))
      (local.set $inside (i8x16.gt_s (local.get $lanes) (i8x16.splat (i32.sub (i32.const 15) (local.get $length)))))
      (local.set $found (i8x16.bitmask (v128.and (local.get $inside) (i8x16.eq (local.get $text) (local.get $decimals)))))
      (local.set $point (i32.sub (i32.const 32) (i32.clz (local.get $found))))
      (local.set $digits (i8x16.swizzle
        (v128.and (local.get $inside) (i8x16.sub (local.get $text) (local.get $zeros)))
        (i8x16.add (local.get $lanes) (i8x16.gt_s (i8x16.splat (local.get $point)) (local.get $lanes)))))

      (if (i32.or (v128.any_true (i8x16.sub_sat_u (local.get $digits) (local.get $nines)))
            (i32.ge_u (i32.sub (i32.sub (local.get $length) (i32.ne (local.get $found) (i32.const 0))) (i32.const 1)) (i32.const 15)))
        (then
          (f64.store (local.get $out) (f64.const nan))
          (local.set $left (i32.add (local.get $left) (i32.const 1))))
        (else
          ;; 16 digits become 8 numbers of two, 4 of four, and 2 of eight.
          (local.set $digits (i16x8.shr_u (i16x8.mul (local.get $digits) (local.get $tens)) (i32.const 8)))
          (local.set $digits (i32x4.dot_i16x8_s (local.get $digits) (local.get $hundreds)))
          (local.set $digits (i32x4.dot_i16x8_s (i16x8.narrow_i32x4_u (local.get $digits) (local.get $digits)) (local.get $myriads)))
          (f64.store (local.get $out) (f64.div
            (f64.convert_i64_s (i64.add
              (i64.mul (i64.extend_i32_u (i32x4.extract_lane 0 (local.get $digits))) (i64.const 100000000))
              (i64.extend_i32_u (i32x4.extract_lane 1 (local.get $digits)))))
            (f64.load (i32.shl (i32.add (i32.shl (local.get $point) (i32.const 1)) (local.get $negative)) (i32.const 3)))))))
      (local.set $rows (i32.add (local.get $rows) (i32.const 4)))
      (local.set $out (i32.add (local.get $out) (i32.const 8)))
      (br $row)))
    (local.get $left))

  ;; A quick first try at what Shapes.match does, for one shape and the simplest values: strings with no escape, numbers
  ;; with no exponent, and the three words. Each piece of the shape is its length and its bytes, and a length of 0 ends them.
  (func (export "matchShape") (param $at i32) (param $end i32) (param $piece i32) (param $bounds i32) (result i32)
    (local $length i32) (local $next i32) (local $stops i32) (local $byte i32) (local $digits i32) (local $text v128)
    (local $shift v128) (local $nines v128)
    ;; Adding $shift makes the ten digits the least of all signed bytes.
    (local.set $shift (i8x16.splat (i32.const 80)))
    (local.set $nines (i8x16.splat (i32.const -119)))
    (block $no (loop $field
      (local.set $length (i32.load (local.get $piece)))
      (local.set $piece (i32.add (local.get $piece) (i32.const 4)))
      (local.set $next (i32.add (local.get $piece) (local.get $length)))
      (loop $sixteen
        ;; How many bytes are equal, or 32 if all sixteen are.
        (local.set $stops (i32.ctz (i8x16.bitmask (i8x16.ne (v128.load (local.get $at)) (v128.load (local.get $piece))))))
        (if (i32.gt_u (local.get $length) (i32.const 16)) (then
          (br_if $no (i32.lt_u (local.get $stops) (i32.const 16)))
          (local.set $at (i32.add (local.get $at) (i32.const 16)))
          (local.set $piece (i32.add (local.get $piece) (i32.const 16)))
          (local.set $length (i32.sub (local.get $length) (i32.const 16)))
          (br $sixteen))))
      (br_if $no (i32.lt_u (local.get $stops) (local.get $length)))
      (local.set $at (i32.add (local.get $at) (local.get $length)))
      (local.set $piece (local.get $next))
      (if (i32.eqz (i32.load (local.get $piece))) (then (return (i32.eq (local.get $at) (local.get $end)))))

      (i32.store (local.get $bounds) (local.get $at))
      (local.set $byte (i32.load8_u (local.get $at)))
      (block $value
        (if (i32.eq (local.get $byte) (i32.const 34)) (then
          (local.set $at (i32.sub (local.get $at) (i32.const 15)))
          (loop $string
            (local.set $text (v128.load (local.tee $at (i32.add (local.get $at) (i32.const 16)))))
            (br_if $string (i32.eqz (local.tee $stops (i8x16.bitmask (v128.or
              (v128.or (i8x16.eq (local.get $text) (i8x16.splat (i32.const 34))) (i8x16.eq (local.get $text) (i8x16.splat (i32.const 92))))
              (i8x16.lt_u (local.get $text) (i8x16.splat (i32.const 32)))))))))
          (local.set $at (i32.add (local.get $at) (i32.ctz (local.get $stops))))
          (br_if $no (i32.ne (i32.load8_u (local.get $at)) (i32.const 34)))
          (local.set $at (i32.add (local.get $at) (i32.const 1)))
          (br $value)))
        (if (i32.gt_u (local.get $byte) (i32.const 57)) (then
          ;; The f of false is passed over, and then true, null or alse is one word.
          (local.set $digits (i32.load (local.tee $at (i32.add (local.get $at) (i32.eq (local.get $byte) (i32.const 102))))))
          (local.set $at (i32.add (local.get $at) (i32.const 4)))
          (br_if $value (select
            (i32.eq (local.get $digits) (i32.const 0x65736c61))
            (i32.or (i32.eq (local.get $digits) (i32.const 0x65757274)) (i32.eq (local.get $digits) (i32.const 0x6c6c756e)))
            (i32.eq (local.get $byte) (i32.const 102))))
          (br $no)))
        ;; Up to sixteen digits on each side of the point. After more, the next piece does not match.
        (if (i32.eq (local.get $byte) (i32.const 45)) (then (local.set $at (i32.add (local.get $at) (i32.const 1)))))
        (local.set $digits (i32.ctz (i32.or (i32.const 0x10000) (i8x16.bitmask (i8x16.gt_s
          (i8x16.add (v128.load (local.get $at)) (local.get $shift)) (local.get $nines))))))
        (br_if $no (i32.or (i32.eqz (local.get $digits))
          (i32.and (i32.eq (i32.load8_u (local.get $at)) (i32.const 48)) (i32.gt_u (local.get $digits) (i32.const 1)))))
        (br_if $value (i32.ne (i32.load8_u (local.tee $at (i32.add (local.get $at) (local.get $digits)))) (i32.const 46)))
        (br_if $no (i32.eqz (local.tee $digits (i32.ctz (i32.or (i32.const 0x10000) (i8x16.bitmask (i8x16.gt_s
          (i8x16.add (v128.load offset=1 (local.get $at)) (local.get $shift)) (local.get $nines))))))))
        (local.set $at (i32.add (i32.add (local.get $at) (local.get $digits)) (i32.const 1))))
      (i32.store offset=4 (local.get $bounds) (local.get $at))
      (local.set $bounds (i32.add (local.get $bounds) (i32.const 8)))
      (br $field)))
    (i32.const 0)))

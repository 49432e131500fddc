;; Sorts lines by their bytes, from the left. line-sorter.ts lays out the memory, and has the plain version.
;;
;; Each line has an entry of 16 bytes: a key, the line's address, and its length with its LF. The key is seven bytes of the
;; line, and then how many it has from there on, up to 8. So keys compare as their lines do, and a line's text, which is
;; seldom in the cache, is visited once for every seven bytes.
;;
;; The first 16 kB of memory hold a counter for each value of a digit of 12 bits. They are 0 between two rounds.
(module
  (import "env" "memory" (memory 1))

  ;; Makes an entry for each line from $at to $end, with its part for a key. Returns the entries' end.
  (func (export "index") (param $at i32) (param $end i32) (param $parts i32) (param $step i32) (param $entry i32) (result i32)
    (local $next i32) (local $feeds i32)
    (block $done (loop $line
      (br_if $done (i32.ge_u (local.get $at) (local.get $end)))
      (local.set $next (i32.sub (local.get $at) (i32.const 16)))
      (loop $sixteen
        (local.set $next (i32.add (local.get $next) (i32.const 16)))
        (br_if $sixteen (i32.eqz (local.tee $feeds
          (i8x16.bitmask (i8x16.eq (v128.load (local.get $next)) (i8x16.splat (i32.const 10))))))))
      (local.set $next (i32.add (local.get $next) (i32.add (i32.ctz (local.get $feeds)) (i32.const 1))))
      (i64.store (local.get $entry) (i64.or (i64.shl (i64.load32_u (local.get $parts)) (i64.const 8)) (i64.const 8)))
      (i32.store offset=8 (local.get $entry) (local.get $at))
      (i32.store offset=12 (local.get $entry) (i32.sub (local.get $next) (local.get $at)))
      (local.set $at (local.get $next))
      (local.set $parts (i32.add (local.get $parts) (local.get $step)))
      (local.set $entry (i32.add (local.get $entry) (i32.const 16)))
      (br $line)))
    (local.get $entry))

  ;; Gives entries the keys that begin at $depth in their lines. Returns the bits in which those differ.
  (func $load (param $entry i32) (param $to i32) (param $depth i32) (result i64)
    (local $left i64) (local $key i64) (local $all i64) (local $any i64) (local $text v128)
    (local.set $all (i64.const -1))
    (loop $each
      (local.set $left (i64.extend_i32_u (i32.sub (i32.sub (i32.load offset=12 (local.get $entry)) (i32.const 1)) (local.get $depth))))
      (local.set $text (v128.load64_zero (i32.add (i32.load offset=8 (local.get $entry)) (local.get $depth))))
      (local.set $key (i64x2.extract_lane 0 (i8x16.shuffle 7 6 5 4 3 2 1 0 8 9 10 11 12 13 14 15 (local.get $text) (local.get $text))))
      (local.set $key (select
        (i64.or (i64.and (local.get $key) (i64.const -256)) (i64.const 8))
        (i64.or (local.get $left) (i64.and (local.get $key)
          (i64.xor (i64.shr_u (i64.const -1) (i64.shl (local.get $left) (i64.const 3))) (i64.const -1))))
        (i64.gt_u (local.get $left) (i64.const 7))))
      (i64.store (local.get $entry) (local.get $key))
      (local.set $all (i64.and (local.get $all) (local.get $key)))
      (local.set $any (i64.or (local.get $any) (local.get $key)))
      (br_if $each (i32.ne (local.tee $entry (i32.add (local.get $entry) (i32.const 16))) (local.get $to))))
    (i64.xor (local.get $all) (local.get $any)))

  (func $varyingBits (param $entry i32) (param $to i32) (result i64)
    (local $first i64) (local $varying i64)
    (local.set $first (i64.load (local.get $entry)))
    (loop $each
      (local.set $varying (i64.or (local.get $varying) (i64.xor (i64.load (local.get $entry)) (local.get $first))))
      (br_if $each (i32.ne (local.tee $entry (i32.add (local.get $entry) (i32.const 16))) (local.get $to))))
    (local.get $varying))

  ;; The stack holds the stretches of entries that are still to be sorted, each with the depth of its keys. Returns its new top.
  (func $push (param $top i32) (param $from i32) (param $to i32) (param $depth i32) (result i32)
    (i32.store (local.get $top) (local.get $from))
    (i32.store offset=4 (local.get $top) (local.get $to))
    (i32.store offset=8 (local.get $top) (local.get $depth))
    (i32.add (local.get $top) (i32.const 12)))

  ;; Sorts a few entries by their keys, and pushes each stretch of equal ones.
  (func $insert (param $from i32) (param $to i32) (param $depth i32) (param $top i32) (result i32)
    (local $entry i32) (local $place i32) (local $key i64) (local $moved v128)
    (local.set $entry (i32.add (local.get $from) (i32.const 16)))
    (loop $each
      (local.set $key (i64.load (local.tee $place (local.get $entry))))
      (local.set $moved (v128.load (local.get $entry)))
      (block $placed (loop $back
        (br_if $placed (i64.le_u (i64.load (i32.sub (local.get $place) (i32.const 16))) (local.get $key)))
        (v128.store (local.get $place) (v128.load (i32.sub (local.get $place) (i32.const 16))))
        (br_if $back (i32.ne (local.tee $place (i32.sub (local.get $place) (i32.const 16))) (local.get $from)))))
      (v128.store (local.get $place) (local.get $moved))
      (br_if $each (i32.ne (local.tee $entry (i32.add (local.get $entry) (i32.const 16))) (local.get $to))))
    (local.set $entry (local.get $from))
    (loop $each
      (local.set $entry (i32.add (local.get $entry) (i32.const 16)))
      (br_if $each (i32.and (i32.ne (local.get $entry) (local.get $to)) (i64.eq (i64.load (local.get $entry)) (i64.load (local.get $from)))))
      (if (i32.gt_u (i32.sub (local.get $entry) (local.get $from)) (i32.const 16)) (then
        (local.set $top (call $push (local.get $top) (local.get $from) (local.get $entry) (local.get $depth)))))
      (br_if $each (i32.ne (local.tee $from (local.get $entry)) (local.get $to))))
    (local.get $top))

  ;; Deals entries into buckets by the first bits in which their keys differ, by way of $spare, and pushes each bucket.
  (func $deal (param $from i32) (param $to i32) (param $depth i32) (param $top i32) (param $varying i64) (param $spare i32) (result i32)
    (local $shift i64) (local $mask i32) (local $entry i32) (local $counter i32) (local $start i32) (local $size i32)
    ;; The digit is those of 12 bits that vary, less its last ones while it has more values than there are entries.
    (local.set $shift (i64.sub (i64.const 52) (i64.clz (i64.or (local.get $varying) (i64.const 0x800)))))
    (local.set $mask (i32.wrap_i64 (i64.shr_u (local.get $varying) (local.get $shift))))
    (block $fits (loop $narrow
      (br_if $fits (i32.le_u (i32.shl (i32.const 8) (i32.popcnt (local.get $mask))) (i32.sub (local.get $to) (local.get $from))))
      (local.set $mask (i32.and (local.get $mask) (i32.sub (local.get $mask) (i32.const 1))))
      (br $narrow)))

    (local.set $entry (local.get $from))
    (loop $count
      (local.set $counter (i32.shl (i32.and (i32.wrap_i64 (i64.shr_u (i64.load (local.get $entry)) (local.get $shift))) (local.get $mask)) (i32.const 2)))
      (i32.store (local.get $counter) (i32.add (i32.load (local.get $counter)) (i32.const 16)))
      (v128.store (i32.add (local.get $spare) (i32.sub (local.get $entry) (local.get $from))) (v128.load (local.get $entry)))
      (br_if $count (i32.ne (local.tee $entry (i32.add (local.get $entry) (i32.const 16))) (local.get $to))))

    ;; (digit − mask) & mask is the next value that has only the mask's bits.
    (local.set $start (local.get $from))
    (local.set $counter (i32.const 0))
    (loop $bucket
      (local.set $size (i32.load (local.get $counter)))
      (i32.store (local.get $counter) (local.get $start))
      (if (i32.gt_u (local.get $size) (i32.const 16)) (then
        (local.set $top (call $push (local.get $top) (local.get $start) (i32.add (local.get $start) (local.get $size)) (local.get $depth)))))
      (local.set $start (i32.add (local.get $start) (local.get $size)))
      (br_if $bucket (local.tee $counter
        (i32.and (i32.sub (local.get $counter) (i32.shl (local.get $mask) (i32.const 2))) (i32.shl (local.get $mask) (i32.const 2))))))

    (local.set $to (i32.add (local.tee $entry (local.get $spare)) (i32.sub (local.get $to) (local.get $from))))
    (loop $move
      (local.set $counter (i32.shl (i32.and (i32.wrap_i64 (i64.shr_u (i64.load (local.get $entry)) (local.get $shift))) (local.get $mask)) (i32.const 2)))
      (v128.store (local.tee $start (i32.load (local.get $counter))) (v128.load (local.get $entry)))
      (i32.store (local.get $counter) (i32.add (local.get $start) (i32.const 16)))
      (br_if $move (i32.ne (local.tee $entry (i32.add (local.get $entry) (i32.const 16))) (local.get $to))))

    (local.set $counter (i32.const 0))
    (loop $clear
      (i32.store (local.get $counter) (i32.const 0))
      (br_if $clear (local.tee $counter
        (i32.and (i32.sub (local.get $counter) (i32.shl (local.get $mask) (i32.const 2))) (i32.shl (local.get $mask) (i32.const 2))))))
    (local.get $top))

  ;; Sorts two entries or more. $spare has room for as many, and $stack for six bytes each.
  (func (export "sort") (param $from i32) (param $to i32) (param $spare i32) (param $stack i32)
    (local $top i32) (local $depth i32) (local $varying i64)
    (local.set $top (call $push (local.get $stack) (local.get $from) (local.get $to) (i32.const -7)))
    (block $done (loop $stretch
      (br_if $done (i32.eq (local.get $top) (local.get $stack)))
      (local.set $from (i32.load (local.tee $top (i32.sub (local.get $top) (i32.const 12)))))
      (local.set $to (i32.load offset=4 (local.get $top)))
      (local.set $depth (i32.load offset=8 (local.get $top)))
      (local.set $varying (call $varyingBits (local.get $from) (local.get $to)))
      (loop $deeper
        (if (i64.eqz (local.get $varying)) (then
          ;; Equal keys that hold the ends of their lines are of equal lines.
          (br_if $stretch (i32.lt_u (i32.load8_u (local.get $from)) (i32.const 8)))
          (local.set $varying (call $load (local.get $from) (local.get $to) (local.tee $depth (i32.add (local.get $depth) (i32.const 7)))))
          (br $deeper))))
      (local.set $top (if (result i32) (i32.le_u (i32.sub (local.get $to) (local.get $from)) (i32.const 192))
        (then (call $insert (local.get $from) (local.get $to) (local.get $depth) (local.get $top)))
        (else (call $deal (local.get $from) (local.get $to) (local.get $depth) (local.get $top) (local.get $varying) (local.get $spare)))))
      (br $stretch))))

  ;; Writes the lines in the order of their entries. Reads that do not depend on each other overlap, so 64 lines at a time are
  ;; first touched at both ends. The sum of those bytes is returned only so that the reads are kept.
  (func (export "gather") (param $entry i32) (param $to i32) (param $out i32) (result i32)
    (local $ahead i32) (local $stop i32) (local $at i32) (local $end i32) (local $sum i32)
    (loop $some
      (local.set $stop (i32.add (local.tee $ahead (local.get $entry)) (i32.const 1024)))
      (local.set $stop (select (local.get $stop) (local.get $to) (i32.lt_u (local.get $stop) (local.get $to))))
      (loop $touch
        (local.set $sum (i32.add (local.get $sum) (i32.add (i32.load8_u (local.tee $at (i32.load offset=8 (local.get $ahead))))
          (i32.load8_u (i32.add (local.get $at) (i32.load offset=12 (local.get $ahead)))))))
        (br_if $touch (i32.ne (local.tee $ahead (i32.add (local.get $ahead) (i32.const 16))) (local.get $stop))))
      (loop $line
        (local.set $at (i32.load offset=8 (local.get $entry)))
        (local.set $end (i32.add (local.get $out) (i32.load offset=12 (local.get $entry))))
        (loop $thirtyTwo
          (v128.store (local.get $out) (v128.load (local.get $at)))
          (v128.store offset=16 (local.get $out) (v128.load offset=16 (local.get $at)))
          (local.set $at (i32.add (local.get $at) (i32.const 32)))
          (br_if $thirtyTwo (i32.lt_u (local.tee $out (i32.add (local.get $out) (i32.const 32))) (local.get $end))))
        (local.set $out (local.get $end))
        (br_if $line (i32.ne (local.tee $entry (i32.add (local.get $entry) (i32.const 16))) (local.get $stop))))
      (br_if $some (i32.ne (local.get $entry) (local.get $to))))
    (local.get $sum)))

;; Finds many keys in a packed table. table-memory.ts documents it, and packed-table.ts has the plain version.
;;
;; A read from memory takes longer than all else that a key needs, but the processor overlaps reads that do not depend on each
;; other. So the slots of all keys are touched first, then their entries, and only then are the keys compared.
(module
  (import "env" "memory" (memory 1))

  (func (export "hash") (param $bounds i32) (param $count i32) (param $keys i32) (param $hashes i32)
    (local $at i32) (local $left i32) (local $hash i32) (local $lanes v128) (local $places v128) (local $factors v128)
    (local.set $places (v128.const i8x16 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15))
    (local.set $factors (v128.const i32x4 0x9e3779b1 0x85ebca6b 0xc2b2ae35 0x27d4eb2f))
    (loop $key
      (local.set $at (i32.add (local.get $keys) (i32.load (local.get $bounds))))
      (local.set $hash (local.tee $left (i32.sub (i32.load offset=4 (local.get $bounds)) (i32.load (local.get $bounds)))))
      (local.set $lanes (v128.const i64x2 0 0))
      (loop $sixteen
        (local.set $lanes (i32x4.mul (local.get $factors) (v128.xor (local.get $lanes) (v128.and (v128.load (local.get $at))
          (i8x16.lt_s (local.get $places)
            (i8x16.splat (select (local.get $left) (i32.const 16) (i32.lt_u (local.get $left) (i32.const 16)))))))))
        (local.set $lanes (v128.xor (local.get $lanes) (i32x4.shr_u (local.get $lanes) (i32.const 15))))
        (local.set $at (i32.add (local.get $at) (i32.const 16)))
        (br_if $sixteen (i32.gt_s (local.tee $left (i32.sub (local.get $left) (i32.const 16))) (i32.const 0))))
      (i32.store (local.get $hashes) (i32.mul (i32.const 0x9e3779b1) (i32.add (local.get $hash) (i32.add
        (i32.add (i32x4.extract_lane 0 (local.get $lanes)) (i32x4.extract_lane 1 (local.get $lanes)))
        (i32.add (i32x4.extract_lane 2 (local.get $lanes)) (i32x4.extract_lane 3 (local.get $lanes)))))))
      (local.set $bounds (i32.add (local.get $bounds) (i32.const 8)))
      (local.set $hashes (i32.add (local.get $hashes) (i32.const 4)))
      (br_if $key (local.tee $count (i32.sub (local.get $count) (i32.const 1))))))

  ;; $places is only scratch here. $span is how far beyond its first byte an entry ends.
  (func (export "touch") (param $hashes i32) (param $count i32) (param $slots i32) (param $mask i32) (param $places i32) (param $span i32)
    (local $i i32) (local $hash i32) (local $slot i32) (local $shift i32) (local $entry i32)
    (local.set $count (i32.shl (local.get $count) (i32.const 2)))
    (local.set $shift (i32.clz (local.get $mask)))
    (loop $slot
      (local.set $hash (i32.load (i32.add (local.get $hashes) (local.get $i))))
      (local.set $slot (i32.add (local.get $slots) (i32.and (i32.shr_u (local.get $hash) (local.get $shift)) (local.get $mask))))
      ;; A key that is not in its own slot is mostly in the next. No branch picks it, as none could be predicted.
      (i32.store (i32.add (local.get $places) (local.get $i)) (i32.load offset=4 (i32.add (local.get $slot)
        (i32.shl (i32.ne (i32.load (local.get $slot)) (local.get $hash)) (i32.const 3)))))
      (br_if $slot (i32.ne (local.tee $i (i32.add (local.get $i) (i32.const 4))) (local.get $count))))
    (local.set $count (i32.add (local.get $places) (local.get $count)))
    (loop $entry
      (local.set $entry (i32.shl (i32.load (local.get $places)) (i32.const 2)))
      (i32.store (local.get $places) (i32.add (i32.load8_u (local.get $entry)) (i32.load8_u (i32.add (local.get $entry) (local.get $span)))))
      (br_if $entry (i32.ne (local.tee $places (i32.add (local.get $places) (i32.const 4))) (local.get $count)))))

  (func (export "seek")
    (param $bounds i32) (param $count i32) (param $keys i32) (param $hashes i32) (param $slots i32) (param $mask i32) (param $places i32)
    (result i32)
    (local $hash i32) (local $slot i32) (local $shift i32) (local $entry i32) (local $key i32) (local $length i32)
    (local $at i32) (local $equal i32) (local $missing i32)
    (local.set $shift (i32.clz (local.get $mask)))
    (loop $each
      (local.set $key (i32.add (local.get $keys) (i32.load (local.get $bounds))))
      (local.set $length (i32.sub (i32.load offset=4 (local.get $bounds)) (i32.load (local.get $bounds))))
      (local.set $slot (i32.sub (i32.shr_u (local.tee $hash (i32.load (local.get $hashes))) (local.get $shift)) (i32.const 8)))
      (i32.store (local.get $places) (block $found (result i32)
        (loop $probe
          (local.set $slot (i32.and (i32.add (local.get $slot) (i32.const 8)) (local.get $mask)))
          (local.set $entry (i32.shl (i32.load offset=4 (i32.add (local.get $slots) (local.get $slot))) (i32.const 2)))
          (if (local.get $entry) (then
            (br_if $probe (i32.ne (i32.load (i32.add (local.get $slots) (local.get $slot))) (local.get $hash)))
            (br_if $probe (i32.ne (i32.load (local.get $entry)) (local.get $length)))
            (local.set $at (i32.const 0))
            (loop $sixteen
              ;; How many bytes are equal, up to sixteen.
              (local.set $equal (i32.ctz (i32.or (i32.const 0x10000) (i8x16.bitmask (i8x16.ne
                (v128.load (i32.add (local.get $key) (local.get $at))) (v128.load offset=4 (i32.add (local.get $entry) (local.get $at))))))))
              (if (i32.ge_u (local.tee $at (i32.add (local.get $at) (local.get $equal))) (local.get $length)) (then
                (br $found (i32.shr_u (i32.add (i32.add (local.get $entry) (local.get $length)) (i32.const 11)) (i32.const 3)))))
              (br_if $sixteen (i32.eq (local.get $equal) (i32.const 16))))
            (br $probe))))
        (local.set $missing (i32.add (local.get $missing) (i32.const 1)))
        (i32.const 0)))
      (local.set $bounds (i32.add (local.get $bounds) (i32.const 8)))
      (local.set $hashes (i32.add (local.get $hashes) (i32.const 4)))
      (local.set $places (i32.add (local.get $places) (i32.const 4)))
      (br_if $each (local.tee $count (i32.sub (local.get $count) (i32.const 1)))))
    (local.get $missing)))

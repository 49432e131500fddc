;; Turns lines into CSV or TSV, sixteen bytes at a time. delimited.ts does the same in TypeScript, and takes each line
;; that this declines: one of the wrong width, or with a cell that may be a formula.
(module
  (import "env" "memory" (memory 1))

  ;; Returns where it stopped. The words at 0 and 4 get the end of the output and the number of rows.
  (func (export "delimit")
    (param $at i32) (param $end i32) (param $out i32) (param $skipped i32) (param $fields i32) (param $delimiter i32) (result i32)
    (local $lineAt i32) (local $lineOut i32) (local $cellAt i32) (local $cellOut i32) (local $field i32) (local $rows i32)
    (local $stops i32) (local $byte i32) (local $quoted i32) (local $digit i32) (local $points i32)
    (local $seen i32) (local $opens i32) (local $inside i32) (local $tabBits i32) (local $feeds i32)
    (local $text v128) (local $cuts v128) (local $tabs v128) (local $fours v128) (local $quotes v128) (local $backslashes v128) (local $delimiters v128)
    (local.set $tabs (i8x16.splat (i32.const 9)))
    (local.set $fours (i8x16.splat (i32.const 4)))
    (local.set $quotes (i8x16.splat (i32.const 34)))
    (local.set $backslashes (i8x16.splat (i32.const 92)))
    (local.set $delimiters (i8x16.splat (local.get $delimiter)))

    (block $done (loop $line
      (local.set $lineAt (local.get $at))
      (local.set $lineOut (local.get $out))
      (br_if $done (i32.ge_u (local.get $at) (local.get $end)))
      (local.set $field (i32.const 0))
      (loop $cell
        ;; Past the sort fields, the rest of the line is tried in one go. That serves if no byte needs an escape or a quote,
        ;; and no cell begins with a byte below 46 or from 60 to 64, as a formula does.
        (if (i32.eq (local.get $field) (local.get $skipped)) (then (block $special
          (local.set $cellAt (local.get $at))
          (local.set $cellOut (local.get $out))
          (local.set $seen (local.get $field))
          (local.set $opens (i32.const 1))
          (loop $block
            (local.set $text (v128.load (local.get $cellAt)))
            (local.set $cuts (i8x16.eq (local.get $text) (local.get $tabs)))
            (v128.store (local.get $cellOut) (v128.bitselect (local.get $delimiters) (local.get $text) (local.get $cuts)))
            ;; $inside has a bit for each byte before the LF, and $tabBits for each tab among those.
            (local.set $feeds (i8x16.bitmask (i8x16.eq (local.get $text) (i8x16.splat (i32.const 10)))))
            (local.set $inside (i32.and (i32.sub (local.get $feeds) (i32.const 1)) (i32.xor (local.get $feeds) (i32.const 0xffff))))
            (local.set $tabBits (i32.and (local.get $inside) (i8x16.bitmask (local.get $cuts))))
            (br_if $special (i32.and (i32.and (local.get $inside) (i32.xor (local.get $tabBits) (i32.const -1))) (i32.or
              (i8x16.bitmask (v128.or
                (v128.or (i8x16.eq (local.get $text) (local.get $quotes)) (i8x16.eq (local.get $text) (local.get $backslashes)))
                (v128.or (i8x16.eq (local.get $text) (local.get $delimiters)) (i8x16.eq (local.get $text) (i8x16.splat (i32.const 13))))))
              (i32.and (i32.or (i32.shl (local.get $tabBits) (i32.const 1)) (local.get $opens))
                (i8x16.bitmask (v128.or (i8x16.lt_u (local.get $text) (i8x16.splat (i32.const 46)))
                  (i8x16.le_u (i8x16.sub (local.get $text) (i8x16.splat (i32.const 60))) (local.get $fours))))))))
            (local.set $seen (i32.add (local.get $seen) (i32.popcnt (local.get $tabBits))))
            (local.set $opens (i32.shr_u (local.get $tabBits) (i32.const 15)))
            (local.set $inside (i32.popcnt (local.get $inside)))
            (local.set $cellAt (i32.add (local.get $cellAt) (local.get $inside)))
            (local.set $cellOut (i32.add (local.get $cellOut) (local.get $inside)))
            (br_if $block (i32.eqz (local.get $feeds))))
          (br_if $done (i32.or (i32.ne (i32.add (local.get $seen) (i32.const 1)) (local.get $fields))
            (i32.eq (local.get $cellAt) (local.get $at))))
          (i32.store8 (local.get $cellOut) (i32.const 10))
          (local.set $at (i32.add (local.get $cellAt) (i32.const 1)))
          (local.set $out (i32.add (local.get $cellOut) (i32.const 1)))
          (local.set $rows (i32.add (local.get $rows) (i32.const 1)))
          (br $line))))

        (local.set $cellAt (local.get $at))
        (local.set $cellOut (local.get $out))
        (local.set $quoted (i32.const 0))

        ;; Copies up to the next quote, backslash, delimiter or byte from 9 to 13, and deals with that.
        (block $ended (loop $run
          (block $found (loop $sixteen
            (v128.store (local.get $out) (local.tee $text (v128.load (local.get $at))))
            (br_if $found (local.tee $stops (i8x16.bitmask (v128.or
              (v128.or (i8x16.le_u (i8x16.sub (local.get $text) (local.get $tabs)) (local.get $fours)) (i8x16.eq (local.get $text) (local.get $quotes)))
              (v128.or (i8x16.eq (local.get $text) (local.get $backslashes)) (i8x16.eq (local.get $text) (local.get $delimiters)))))))
            (local.set $at (i32.add (local.get $at) (i32.const 16)))
            (local.set $out (i32.add (local.get $out) (i32.const 16)))
            (br $sixteen)))
          (local.set $at (i32.add (local.get $at) (i32.ctz (local.get $stops))))
          (local.set $out (i32.add (local.get $out) (i32.ctz (local.get $stops))))
          (local.set $byte (i32.load8_u (local.get $at)))
          (br_if $ended (i32.le_u (i32.sub (local.get $byte) (i32.const 9)) (i32.const 1)))

          (local.set $at (i32.add (local.get $at) (i32.const 1)))
          (if (i32.eq (local.get $byte) (i32.const 92)) (then
            (local.set $digit (i32.load8_u (local.get $at)))
            (local.set $byte
              (select (i32.const 10)
                (select (i32.const 13) (select (i32.const 9) (i32.const 92) (i32.eq (local.get $digit) (i32.const 116)))
                  (i32.eq (local.get $digit) (i32.const 114)))
                (i32.eq (local.get $digit) (i32.const 110))))
            ;; A backslash before any other character stands for itself.
            (local.set $at (i32.add (local.get $at)
              (i32.or (i32.ne (local.get $byte) (i32.const 92)) (i32.eq (local.get $digit) (i32.const 92)))))))
          (if (i32.and (i32.eqz (local.get $quoted)) (i32.or
                (i32.or (i32.eq (local.get $byte) (local.get $delimiter)) (i32.eq (local.get $byte) (i32.const 34)))
                (i32.or (i32.eq (local.get $byte) (i32.const 10)) (i32.eq (local.get $byte) (i32.const 13))))) (then
            (memory.copy (i32.add (local.get $cellOut) (i32.const 1)) (local.get $cellOut) (i32.sub (local.get $out) (local.get $cellOut)))
            (i32.store8 (local.get $cellOut) (i32.const 34))
            (local.set $out (i32.add (local.get $out) (i32.const 1)))
            (local.set $quoted (i32.const 1))))
          ;; The byte is stored twice, and the second is kept only for a quote.
          (i32.store16 (local.get $out) (i32.mul (local.get $byte) (i32.const 0x0101)))
          (local.set $out (i32.add (local.get $out) (i32.add (i32.const 1) (i32.eq (local.get $byte) (i32.const 34)))))
          (br $run)))

        (local.set $field (i32.add (local.get $field) (i32.const 1)))
        (br_if $done (i32.ne (i32.eq (local.get $byte) (i32.const 10)) (i32.eq (local.get $field) (local.get $fields))))
        (if (i32.le_u (local.get $field) (local.get $skipped))
          (then (local.set $out (local.get $cellOut)))
          (else
            ;; A formula begins with =, +, - or @, perhaps after blanks or an escape.
            (local.set $digit (i32.load8_u (local.get $cellAt)))
            (br_if $done (i32.or
              (i32.or (i32.eq (local.get $digit) (i32.const 61)) (i32.eq (local.get $digit) (i32.const 43)))
              (i32.or (i32.eq (local.get $digit) (i32.const 64))
                (i32.or (i32.eq (local.get $digit) (i32.const 32)) (i32.eq (local.get $digit) (i32.const 92))))))
            (if (i32.eq (local.get $digit) (i32.const 45)) (then
              ;; After a minus: digits, with one point at most, which is neither first nor last.
              (local.set $points (i32.const 0))
              (local.set $cellAt (i32.add (local.get $cellAt) (i32.const 1)))
              (br_if $done (i32.gt_u (i32.sub (i32.load8_u (local.get $cellAt)) (i32.const 48)) (i32.const 9)))
              (loop $number
                (local.set $digit (i32.load8_u (local.get $cellAt)))
                (local.set $points (i32.add (local.get $points) (i32.eq (local.get $digit) (i32.const 46))))
                (br_if $done (i32.and (i32.ne (local.get $digit) (i32.const 46))
                  (i32.gt_u (i32.sub (local.get $digit) (i32.const 48)) (i32.const 9))))
                (br_if $number (i32.lt_u (local.tee $cellAt (i32.add (local.get $cellAt) (i32.const 1))) (local.get $at))))
              (br_if $done (i32.or (i32.gt_u (local.get $points) (i32.const 1)) (i32.eq (local.get $digit) (i32.const 46))))))
            (i32.store8 (local.get $out) (i32.const 34))
            (local.set $out (i32.add (local.get $out) (local.get $quoted)))
            (i32.store8 (local.get $out) (select (i32.const 10) (local.get $delimiter) (i32.eq (local.get $byte) (i32.const 10))))
            (local.set $out (i32.add (local.get $out) (i32.const 1)))))
        (local.set $at (i32.add (local.get $at) (i32.const 1)))
        (br_if $cell (i32.ne (local.get $byte) (i32.const 10))))

      ;; A lone empty cell needs quotes, or its row would be a blank line.
      (br_if $done (i32.eq (i32.sub (local.get $out) (local.get $lineOut)) (i32.const 1)))
      (local.set $rows (i32.add (local.get $rows) (i32.const 1)))
      (br $line)))
    (i32.store (i32.const 0) (local.get $lineOut))
    (i32.store (i32.const 4) (local.get $rows))
    (local.get $lineAt)))

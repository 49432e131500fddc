;; Copies the plain cells of a batch's rows as the fields of lines. scan-plain.ts documents it.
(module
  (import "env" "memory" (memory 1))

  (func (export "copyCells")
    (param $rows i32) (param $count i32) (param $marks i32) (param $columns i32) (param $width i32) (param $quote i32)
    (param $out i32) (param $limit i32) (param $bounds i32) (param $shift i32) (result i32)
    (local $done i32) (local $first i32) (local $next i32) (local $column i32) (local $cell i32)
    (local $at i32) (local $end i32) (local $length i32) (local $unusual i32)
    (local $text v128) (local $quotes v128) (local $backslashes v128) (local $controls v128)
    (local.set $quotes (i8x16.splat (local.get $quote)))
    (local.set $backslashes (i8x16.splat (i32.const 92)))
    (local.set $controls (i8x16.splat (i32.const 31)))
    (local.set $width (i32.add (local.get $columns) (i32.shl (local.get $width) (i32.const 2))))
    (block $stop (loop $row
      (br_if $stop (i32.eq (local.get $done) (local.get $count)))
      (local.set $first (i32.load (i32.add (local.get $rows) (i32.shl (local.get $done) (i32.const 2)))))
      (i32.store (local.get $bounds) (i32.add (local.get $out) (local.get $shift)))
      (local.set $next (local.get $columns))
      (loop $field
        (block $copied
          (br_if $copied (i32.lt_s (local.tee $column (i32.load (local.get $next))) (i32.const 0)))
          (local.set $cell (i32.add (local.get $marks) (i32.shl (i32.add (local.get $first) (local.get $column)) (i32.const 2))))
          (local.set $at (i32.add (i32.load (local.get $cell)) (i32.const 1)))
          (local.set $end (i32.load offset=4 (local.get $cell)))

          ;; A cell with a blank, a quote, a CR or a high byte at either end is plain only if it is so without its CR and quotes.
          (if (i32.or (i32.le_s (i32.load8_s (local.get $at)) (i32.const 34))
                (i32.le_s (i32.load8_s (i32.sub (local.get $end) (i32.const 1))) (i32.const 32))) (then
            (local.set $end (i32.sub (local.get $end) (i32.eq (i32.load8_u (i32.sub (local.get $end) (i32.const 1))) (i32.const 13))))
            (if (i32.and (i32.gt_s (i32.sub (local.get $end) (local.get $at)) (i32.const 1))
                  (i32.and (i32.eq (i32.load8_u (local.get $at)) (local.get $quote))
                    (i32.eq (i32.load8_u (i32.sub (local.get $end) (i32.const 1))) (local.get $quote)))) (then
              (local.set $at (i32.add (local.get $at) (i32.const 1)))
              (local.set $end (i32.sub (local.get $end) (i32.const 1)))))
            (br_if $copied (i32.le_s (local.get $end) (local.get $at)))
            (br_if $stop (i32.le_s (i32.load8_s (local.get $at)) (i32.const 34)))
            (br_if $stop (i32.le_s (i32.load8_s (i32.sub (local.get $end) (i32.const 1))) (i32.const 32)))))

          (local.set $length (i32.sub (local.get $end) (local.get $at)))
          (br_if $stop (i32.gt_u (i32.add (local.get $out) (local.get $length)) (local.get $limit)))
          ;; It begins with NULL.
          (br_if $stop (i32.eq (i32.load (local.get $at)) (i32.const 0x4c4c554e)))
          (loop $sixteen
            (v128.store (local.get $out) (local.tee $text (v128.load (local.get $at))))
            ;; How many bytes come before a control character, a quote or a backslash, or 32 if all sixteen do.
            (local.set $unusual (i32.ctz (i8x16.bitmask (v128.or
              (i8x16.le_u (local.get $text) (local.get $controls))
              (v128.or (i8x16.eq (local.get $text) (local.get $quotes)) (i8x16.eq (local.get $text) (local.get $backslashes)))))))
            (if (i32.gt_u (local.get $length) (i32.const 16)) (then
              (br_if $stop (i32.lt_u (local.get $unusual) (i32.const 16)))
              (local.set $at (i32.add (local.get $at) (i32.const 16)))
              (local.set $out (i32.add (local.get $out) (i32.const 16)))
              (local.set $length (i32.sub (local.get $length) (i32.const 16)))
              (br $sixteen))))
          (br_if $stop (i32.lt_u (local.get $unusual) (local.get $length)))
          (local.set $out (i32.add (local.get $out) (local.get $length))))
        (i32.store8 (local.get $out) (i32.const 9))
        (local.set $out (i32.add (local.get $out) (i32.const 1)))
        (br_if $field (i32.ne (local.tee $next (i32.add (local.get $next) (i32.const 4))) (local.get $width))))

      ;; The last tab is taken back, and the row is padded with zeros to a whole word.
      (i32.store (local.tee $out (i32.sub (local.get $out) (i32.const 1))) (i32.const 0))
      (br_if $stop (i32.gt_u (local.get $out) (local.get $limit)))
      (i32.store offset=4 (local.get $bounds) (i32.add (local.get $out) (local.get $shift)))
      (local.set $out (i32.and (i32.add (local.get $out) (i32.const 3)) (i32.const -4)))
      (local.set $bounds (i32.add (local.get $bounds) (i32.const 8)))
      (local.set $done (i32.add (local.get $done) (i32.const 1)))
      (br $row)))
    (local.get $done)))

import assert from "node:assert/strict";
import { test } from "node:test";
import { beyond, fitsIn, isNothing, minus, overlap, plus, withGoods } from "../../public/lib/cargo.js";

const crates = (count) => [{ id: "crate", count }];

test("goods are summed by dimension, and never fall below nothing", () => {
  assert.deepEqual(plus({ quantity: { kg: 1 } }, { quantity: { kg: 2, m3: 1 } }), { quantity: { kg: 3, m3: 1 } });
  assert.deepEqual(minus({ quantity: 2 }, { quantity: 5 }), { quantity: 0 });
  assert.deepEqual(overlap({ quantity: { kg: 5, m3: 1 } }, { quantity: { kg: 2, m3: 3 } }), {
    quantity: { kg: 2, m3: 1 },
  });
});

test("what rounding leaves is nothing", () => {
  assert.ok(isNothing(minus({ quantity: 0.1 + 0.2 }, { quantity: 0.3 })));
  assert.ok(fitsIn({ quantity: 0.1 + 0.2 }, { quantity: 0.3 }));
});

test("parcels that were only counted have no quantity, and are compared by their counts", () => {
  const planned = { quantity: 6, parcels: crates(3) };
  assert.deepEqual(minus(planned, { parcels: crates(2) }), { parcels: crates(1) });
  assert.ok(fitsIn(planned, { parcels: crates(3) }));
  assert.ok(!fitsIn(planned, { parcels: crates(2) }));
});

test("a list has each order once, and none of which nothing is left", () => {
  const list = [{ task: "a", quantity: 4 }];
  assert.deepEqual(withGoods(list, "a", { quantity: 1 }), [{ task: "a", quantity: 5 }]);
  assert.deepEqual(withGoods(list, "a", { quantity: 4 }, -1), []);
  assert.deepEqual(beyond([...list, { task: "b", quantity: 2 }], [{ task: "a", quantity: 3 }]), [
    { task: "a", quantity: 1 },
    { task: "b", quantity: 2 },
  ]);
});

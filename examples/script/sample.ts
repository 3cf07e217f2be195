// Arrow functions beside brackets, generic calls beside comparisons, objects beside blocks.
const add = (a: number, b: number): number => a + b;
const total = (add(1, 2), 3);
const swap = <T>([first, second]: Pair<T>) => [second, first];

function largest<T>(items: T[], less: Order<Box<T>>): T {
    let best = items[0];
    each<T>(items, item => { if (less(best, item)) best = item; });
    return best;
}

const point = ({ x, y }) => ({ x: x / 2, y: y < x ? y : x });
{ point({ x: 1, y: 2 }); }

package dev.larch.search.collect;

/** The documents with the highest keys, lower numbers winning ties: a bounded heap in primitive arrays. */
final class BestLongs {
    private final long[] keys;
    private final int[] docs;
    private int size;

    BestLongs(int capacity) {
        keys = new long[capacity];
        docs = new int[capacity];
    }

    int size() {
        return size;
    }

    /** No document with a lower key can get in. */
    long floor() {
        return size < keys.length ? Long.MIN_VALUE : keys[0];
    }

    void offer(long key, int doc) {
        if (size < keys.length) {
            int position = size++;
            while (position > 0 && !beatsEntry(key, doc, (position - 1) / 2)) {
                move((position - 1) / 2, position);
                position = (position - 1) / 2;
            }
            keys[position] = key;
            docs[position] = doc;
        } else if (beatsEntry(key, doc, 0)) {
            replaceWorst(key, doc);
        }
    }

    long worstKey() {
        return keys[0];
    }

    int worstDoc() {
        return docs[0];
    }

    void dropWorst() {
        size--;
        replaceWorst(keys[size], docs[size]);
    }

    private void replaceWorst(long key, int doc) {
        int position = 0;
        for (int child = 1; child < size; child = 2 * position + 1) {
            if (child + 1 < size && beatsEntry(keys[child], docs[child], child + 1)) {
                child++;
            }
            if (!beatsEntry(key, doc, child)) {
                break;
            }
            move(child, position);
            position = child;
        }
        keys[position] = key;
        docs[position] = doc;
    }

    private boolean beatsEntry(long key, int doc, int position) {
        return key > keys[position] || (key == keys[position] && doc < docs[position]);
    }

    private void move(int from, int to) {
        keys[to] = keys[from];
        docs[to] = docs[from];
    }
}

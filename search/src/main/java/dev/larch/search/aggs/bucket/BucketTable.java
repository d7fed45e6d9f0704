package dev.larch.search.aggs.bucket;

import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.MemoryAccount;
import dev.larch.search.aggs.values.CodeRange;
import java.util.Arrays;
import org.apache.lucene.internal.hppc.BitMixer;
import org.jspecify.annotations.Nullable;

/**
 * Numbers each pair of an owner and a key, from zero, in the order they are met. Keys from a narrow range are looked up
 * in an array, and the rest in a hash table.
 */
public final class BucketTable {
    private static final int MAX_SLOTS_OF_ONE_OWNER = 1 << 22;
    private static final int MAX_SLOTS_OF_MANY_OWNERS = 1 << 17;
    private static final int MIN_SLOTS = 1 << 10;

    private final MemoryAccount memory;
    private final boolean singleOwner;
    private final long lowestKey;
    private final int span;

    /** The owners below this one use the array. */
    private final int directOwners;

    /** Both tables hold a bucket's number plus one, so that zero is a free slot. */
    private int[] direct = new int[0];

    private int[] hashed = new int[0];
    private int hashedCount;
    private long[] keys = new long[0];
    private int[] owners = new int[0];
    private int size;

    /** The buckets grouped by owner, and where the group of each owner ends; made on first use. */
    private int @Nullable [] grouped;

    private int[] groupEnds = new int[0];

    public BucketTable(AggregatorSite site, CodeRange range) {
        this.memory = site.memory();
        int slots = Math.clamp(
                4L * site.context().reader().maxDoc(),
                MIN_SLOTS,
                site.singleOwner() ? MAX_SLOTS_OF_ONE_OWNER : MAX_SLOTS_OF_MANY_OWNERS);
        this.singleOwner = site.singleOwner();
        this.lowestKey = range.min();
        this.span = range.span() <= slots ? (int) range.span() : 0;
        this.directOwners = span == 0 ? 0 : slots / span;
    }

    /** Writes the bucket of each pair, adding those that are new. */
    public void addAll(int[] pairOwners, long[] pairKeys, int count, int[] buckets) {
        if (singleOwner && direct.length > 0) {
            boolean allKnown = findAll(pairKeys, count, buckets);
            for (int entry = 0; !allKnown && entry < count; entry++) {
                if (buckets[entry] < 0) {
                    buckets[entry] = add(0, pairKeys[entry]);
                }
            }
            return;
        }
        for (int entry = 0; entry < count; entry++) {
            int owner = pairOwners[entry];
            long slot = (long) owner * span + (pairKeys[entry] - lowestKey);
            int known = owner < directOwners && slot < direct.length ? direct[(int) slot] : 0;
            buckets[entry] = known > 0 ? known - 1 : add(owner, pairKeys[entry]);
        }
    }

    /** The common case, in a loop without a branch. Returns false if a key is new. */
    private boolean findAll(long[] wanted, int count, int[] buckets) {
        int[] slots = direct;
        long lowest = lowestKey;
        int signs = 0;
        for (int entry = 0; entry < count; entry++) {
            int bucket = slots[(int) (wanted[entry] - lowest)] - 1;
            buckets[entry] = bucket;
            signs |= bucket;
        }
        return signs >= 0;
    }

    public int add(int owner, long key) {
        if (owner < directOwners) {
            direct = memory.grow(direct, (owner + 1L) * span);
            int slot = owner * span + (int) (key - lowestKey);
            if (direct[slot] == 0) {
                direct[slot] = append(owner, key);
            }
            return direct[slot] - 1;
        }
        if (2L * hashedCount >= hashed.length) {
            rehash();
        }
        int slot = slotOf(owner, key);
        if (hashed[slot] == 0) {
            hashed[slot] = append(owner, key);
            hashedCount++;
        }
        return hashed[slot] - 1;
    }

    private int slotOf(int owner, long key) {
        int mask = hashed.length - 1;
        int slot = (int) BitMixer.mix64(key + owner * 0x9E3779B97F4A7C15L) & mask;
        while (hashed[slot] != 0 && (keys[hashed[slot] - 1] != key || owners[hashed[slot] - 1] != owner)) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private void rehash() {
        int[] old = hashed;
        hashed = memory.grow(new int[0], Math.max(64, 2L * old.length));
        for (int stored : old) {
            if (stored != 0) {
                hashed[slotOf(owners[stored - 1], keys[stored - 1])] = stored;
            }
        }
        memory.release((long) old.length * Integer.BYTES);
    }

    private int append(int owner, long key) {
        keys = memory.grow(keys, size + 1L);
        owners = memory.grow(owners, size + 1L);
        keys[size] = key;
        owners[size] = owner;
        return ++size;
    }

    public int size() {
        return size;
    }

    public long key(int bucket) {
        return keys[bucket];
    }

    /** The buckets of an owner, in no particular order. Nothing may be added after the first call. */
    public int[] bucketsOf(int owner) {
        if (grouped == null) {
            grouped = group();
        }
        if (owner >= groupEnds.length) {
            return new int[0];
        }
        return Arrays.copyOfRange(grouped, owner == 0 ? 0 : groupEnds[owner - 1], groupEnds[owner]);
    }

    private int[] group() {
        for (int bucket = 0; bucket < size; bucket++) {
            groupEnds = memory.grow(groupEnds, owners[bucket] + 2L);
            groupEnds[owners[bucket] + 1]++;
        }
        for (int owner = 1; owner < groupEnds.length; owner++) {
            groupEnds[owner] += groupEnds[owner - 1];
        }
        int[] buckets = memory.grow(new int[0], size);
        for (int bucket = 0; bucket < size; bucket++) {
            buckets[groupEnds[owners[bucket]]++] = bucket;
        }
        return buckets;
    }
}

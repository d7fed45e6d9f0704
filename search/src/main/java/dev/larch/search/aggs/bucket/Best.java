package dev.larch.search.aggs.bucket;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Keeps the first few of any number of items in some order. */
public final class Best<T> {
    private final int limit;
    private final Comparator<T> order;
    private final java.util.PriorityQueue<T> worstFirst;

    public Best(int limit, Comparator<T> order) {
        this.limit = limit;
        this.order = order;
        this.worstFirst = new java.util.PriorityQueue<>(order.reversed());
    }

    /** How many buckets each shard returns so that the merged top ones are likely right. */
    public static int shardSize(int size, int requested) {
        return requested < 0 ? (int) Math.min(Integer.MAX_VALUE, (long) (size * 1.5 + 10)) : Math.max(size, requested);
    }

    public void offer(T item) {
        if (worstFirst.size() < limit) {
            worstFirst.add(item);
        } else if (order.compare(item, worstFirst.element()) < 0) {
            worstFirst.remove();
            worstFirst.add(item);
        }
    }

    public List<T> toList() {
        List<T> items = new ArrayList<>(worstFirst);
        items.sort(order);
        return items;
    }
}

package dev.larch.cluster.placement;

import java.util.HashMap;
import java.util.Map;

/** What one node holds and does. A moving copy counts on its target. */
final class NodeLoad {
    int copies;
    int primaries;
    int witnesses;
    int incoming;
    int outgoing;
    int filling;
    private final Map<String, Integer> copiesByIndex = new HashMap<>();

    int copiesOf(String index) {
        return copiesByIndex.getOrDefault(index, 0);
    }

    void addCopies(String index, int count) {
        copies += count;
        copiesByIndex.merge(index, count, Integer::sum);
    }
}

package dev.larch.cluster.consensus.model;

import dev.larch.cluster.consensus.Configuration;
import dev.larch.cluster.consensus.ConsensusGroup;
import dev.larch.cluster.consensus.LogPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What a member has on its disk. It outlives the member's runs. */
final class MemberLog {
    static final LogPoint START = new LogPoint(0, ConsensusGroup.NO_INDEX);

    /** What an earlier member on the node may have promised, if this one has started over. */
    final LogPoint promised;

    long term;
    boolean lost;
    long syncedIndex = ConsensusGroup.NO_INDEX;

    private final List<Entry> entries = new ArrayList<>();
    private Trim trim;
    private Configuration voters;

    /** The point up to which a log is gone, and the voters as of there. */
    record Trim(LogPoint point, Configuration voters) {}

    MemberLog(Map<String, Integer> founders, LogPoint promised) {
        this.promised = promised;
        this.voters = new Configuration(founders, Map.of(), ConsensusGroup.NO_INDEX);
        this.trim = new Trim(START, voters);
    }

    Trim trim() {
        return trim;
    }

    long trimmedIndex() {
        return trim.point().index();
    }

    Configuration voters() {
        return voters;
    }

    LogPoint last() {
        return entries.isEmpty() ? trim.point() : entries.getLast().point();
    }

    boolean hasCaughtUp() {
        return last().index() >= promised.index();
    }

    Entry at(long index) {
        return entries.get(offsetOf(index));
    }

    LogPoint pointAt(long index) {
        return index == trimmedIndex() ? trim.point() : at(index).point();
    }

    /** At most so many of the entries after the index. */
    List<Entry> after(long index, int most) {
        int from = offsetOf(index + 1);
        return List.copyOf(entries.subList(from, from + Math.min(most, entries.size() - from)));
    }

    private int offsetOf(long index) {
        return Math.toIntExact(index - trimmedIndex() - 1);
    }

    /** What is trimmed was committed, so every leader has it too. */
    boolean has(LogPoint point) {
        return point.index() <= trimmedIndex()
                || (point.index() <= last().index() && pointAt(point.index()).equals(point));
    }

    /** The last index up to which the other log is the same. It is below {@link #trimmedIndex} if that is too late. */
    long lastIndexSharedWith(MemberLog other) {
        long index = Math.min(last().index(), other.last().index());
        while (index >= trimmedIndex() && !other.has(pointAt(index))) {
            index--;
        }
        return index;
    }

    void append(Entry entry) {
        assert entry.index() == last().index() + 1;
        entries.add(entry);
        if (entry.voters() != null) {
            voters = entry.voters();
        }
    }

    void dropAfter(long index) {
        if (index < last().index()) {
            entries.subList(offsetOf(index + 1), entries.size()).clear();
            syncedIndex = Math.min(syncedIndex, index);
            voters = votersAt(index);
        }
    }

    void trimTo(long index) {
        Trim later = new Trim(pointAt(index), votersAt(index));
        entries.subList(0, offsetOf(index + 1)).clear();
        trim = later;
    }

    /** Gives up all entries for a leader's point. */
    void skipTo(Trim leaders) {
        entries.clear();
        trim = leaders;
        voters = leaders.voters();
    }

    private Configuration votersAt(long index) {
        for (long earlier = index; earlier > trimmedIndex(); earlier--) {
            if (at(earlier).voters() != null) {
                return at(earlier).voters();
            }
        }
        return trim.voters();
    }

    long bytes() {
        return entries.stream().mapToLong(Entry::bytes).sum();
    }
}

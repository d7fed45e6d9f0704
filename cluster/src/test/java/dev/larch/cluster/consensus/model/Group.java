package dev.larch.cluster.consensus.model;

import dev.larch.cluster.consensus.Configuration;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The running members of one group, the beat that drives their timeouts, and what the group has ever decided. */
final class Group {
    final ModelConsensus model;

    private final String id;
    private final Map<String, Member> running = new TreeMap<>();
    private final List<Entry> committed = new ArrayList<>();
    private final Map<Long, String> leaderOfTerm = new HashMap<>();
    private boolean beating;

    Group(ModelConsensus model, String id) {
        this.model = model;
        this.id = id;
    }

    void add(Member member) {
        Member earlier = running.put(member.nodeId(), member);
        assert earlier == null : "two members of " + id + " run on " + member.nodeId();
        if (!beating) {
            beating = true;
            beatSoon(member.host.electionTimeout);
        }
    }

    void remove(Member member) {
        running.remove(member.nodeId(), member);
    }

    private void beatSoon(Duration electionTimeout) {
        model.after(model.between(electionTimeout, 0.25, 0.5), () -> {
            beating = !running.isEmpty();
            if (beating) {
                beatSoon(electionTimeout);
                List.copyOf(running.values()).forEach(Member::beat);
            }
        });
    }

    /** The member on another node, if a message would get there now; otherwise null. */
    Member reach(Member from, String nodeId) {
        Member other = running.get(nodeId);
        return other != null && other.isConnected() && model.links().reaches(from.nodeId(), nodeId) ? other : null;
    }

    /** As {@link #reach}, if the answer would get back too. */
    Member converse(Member from, String nodeId) {
        return model.links().reaches(nodeId, from.nodeId()) ? reach(from, nodeId) : null;
    }

    boolean canDoWithout(Member dispensed) {
        Configuration voters = dispensed.log.voters();
        List<Member> members = voters.all().stream().map(running::get).toList();
        return voters.previous().isEmpty()
                && voters.current().size() >= 3
                && members.contains(dispensed)
                && members.stream()
                        .allMatch(member -> member != null
                                && member.log.voters() == voters
                                && member.committedIndex >= voters.index())
                && members.stream().anyMatch(member -> member != dispensed && member.applier.isAttached());
    }

    void elected(Member leader, long term) {
        String rival = leaderOfTerm.put(term, leader.nodeId());
        if (rival != null) {
            violate("both " + rival + " and " + leader.nodeId() + " have led in term " + term);
        }
    }

    void committed(Entry entry) {
        if (entry.index() == committed.size()) {
            committed.add(entry);
        } else if (committed.get((int) entry.index()) != entry) {
            violate("the committed entry " + committed.get((int) entry.index()).point() + " is now " + entry.point());
        }
    }

    void violate(String what) {
        model.violate("in group " + id + ", " + what);
    }
}

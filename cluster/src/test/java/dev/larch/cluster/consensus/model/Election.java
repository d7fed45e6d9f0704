package dev.larch.cluster.consensus.model;

import dev.larch.cluster.consensus.Configuration;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** An election takes time, and is then decided in one step by the voters that the candidate can talk to. */
final class Election {
    private static final int ONE_SPLIT_VOTE_IN = 10;

    private final Member candidate;
    private final Configuration voters;

    /** Whether voters give up a leader that they still hear from. */
    private final boolean forced;

    private Election(Member candidate, boolean forced) {
        this.candidate = candidate;
        this.voters = candidate.log.voters();
        this.forced = forced;
    }

    static void afterTimeout(Member candidate) {
        call(candidate, false);
    }

    static void force(Member candidate) {
        call(candidate, true);
    }

    private static void call(Member candidate, boolean forced) {
        ModelConsensus model = candidate.group.model;
        long term = candidate.log.term;
        Duration duration = model.between(candidate.host.electionTimeout, 0.001, 0.02);
        for (String voter : candidate.log.voters().all()) {
            if (!voter.equals(candidate.nodeId())) {
                duration = duration.plus(model.links().delay(candidate.nodeId(), voter));
            }
        }
        model.after(duration, () -> {
            boolean isNeeded = forced ? candidate.reign == null : !candidate.trustsALeader();
            if (isNeeded && candidate.isActive() && candidate.log.term == term) {
                new Election(candidate, forced).decide();
            }
        });
    }

    private void decide() {
        List<Member> others = votersInReach();
        if (isRemoved(others)) {
            candidate.changed();
            candidate.stop();
            return;
        }
        if (!candidate.log.hasCaughtUp()) {
            return;
        }
        Set<String> votes = new TreeSet<>(Set.of(candidate.nodeId()));
        boolean vetoed = false;
        long highestTerm = Math.max(candidate.log.term, candidate.log.promised.term());
        for (Member voter : others) {
            highestTerm = Math.max(highestTerm, voter.log.term);
            if (isInFavour(voter)) {
                votes.add(voter.nodeId());
            } else {
                vetoed |= outranksCandidate(voter);
            }
        }
        boolean wins = voters.isMajority(votes) && !vetoed;
        if (!wins && !forced) {
            return;
        }
        long term = highestTerm + 1;
        candidate.hearOfTerm(term);
        others.forEach(voter -> voter.hearOfTerm(term));
        if (wins
                && (forced || others.isEmpty() || candidate.group.model.random().nextInt(ONE_SPLIT_VOTE_IN) > 0)) {
            candidate.lead(term);
        }
    }

    /** A member that has started over abstains until it has caught up. */
    private List<Member> votersInReach() {
        List<Member> others = new ArrayList<>();
        for (String nodeId : voters.all()) {
            Member voter = nodeId.equals(candidate.nodeId()) ? null : candidate.group.converse(candidate, nodeId);
            if (voter != null && voter.log.hasCaughtUp()) {
                others.add(voter);
            }
        }
        return others;
    }

    /** A member that finds out that it is no voter any more stops. */
    private boolean isRemoved(List<Member> others) {
        return !voters.current().containsKey(candidate.nodeId())
                || others.stream().anyMatch(other -> other.reign != null && other.reign.hasRemoved(candidate));
    }

    private boolean isInFavour(Member voter) {
        int comparison = candidate.log.last().compareTo(voter.log.last());
        return (forced || !voter.trustsALeader()) && (comparison > 0 || (comparison == 0 && !outranksCandidate(voter)));
    }

    private boolean outranksCandidate(Member voter) {
        return voters.current().getOrDefault(voter.nodeId(), -1)
                > voters.current().get(candidate.nodeId());
    }
}

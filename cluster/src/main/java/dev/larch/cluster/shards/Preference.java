package dev.larch.cluster.shards;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.error.LarchException;
import dev.larch.common.text.Scalars;
import dev.larch.common.text.Wildcards;
import dev.larch.index.shard.definition.ShardId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The {@code preference} of a read: which shards it covers, and in which order their copies are tried.
 *
 * @param shards the numbers given by {@code _shards:}; empty for all
 * @param argument the node list, or the client's own key
 */
public record Preference(Set<Integer> shards, Kind kind, String argument) {
    private static final Preference NONE = new Preference(Set.of(), Kind.ANY, "");
    private static final String SHARDS = "_shards:";

    /** The ways to choose among copies. */
    public enum Kind {
        ANY,
        LOCAL,
        ONLY_LOCAL,
        PREFER_NODES,
        ONLY_NODES,
        PRIMARY,
        PRIMARY_FIRST,
        REPLICA,
        REPLICA_FIRST,
        /** The same key leads to the same copies while the routing stays the same. */
        KEY
    }

    public static Preference parse(@Nullable String text) {
        if (text == null || text.isEmpty()) {
            return NONE;
        }
        if (!text.startsWith(SHARDS)) {
            return parseChoice(Set.of(), text);
        }
        int bar = text.indexOf('|');
        Set<Integer> shards = new HashSet<>();
        for (String number :
                text.substring(SHARDS.length(), bar < 0 ? text.length() : bar).split(",", -1)) {
            if (!number.trim().matches("\\d{1,9}")) {
                throw LarchException.illegalArgument(
                        "[" + number + "] in preference [" + text + "] is no shard number");
            }
            shards.add(Integer.parseInt(number.trim()));
        }
        return parseChoice(shards, bar < 0 ? "" : text.substring(bar + 1));
    }

    private static Preference parseChoice(Set<Integer> shards, String text) {
        if (!text.startsWith("_")) {
            return new Preference(shards, text.isEmpty() ? Kind.ANY : Kind.KEY, text);
        }
        int colon = text.indexOf(':');
        String name = colon < 0 ? text : text.substring(0, colon);
        Kind kind = switch (name) {
            case "_local" -> Kind.LOCAL;
            case "_only_local", "_onlyLocal" -> Kind.ONLY_LOCAL;
            case "_prefer_nodes", "_prefer_node" -> Kind.PREFER_NODES;
            case "_only_nodes", "_only_node" -> Kind.ONLY_NODES;
            case "_primary" -> Kind.PRIMARY;
            case "_primary_first" -> Kind.PRIMARY_FIRST;
            case "_replica" -> Kind.REPLICA;
            case "_replica_first" -> Kind.REPLICA_FIRST;
            default -> throw LarchException.illegalArgument("no Preference for [" + name + "]");
        };
        return new Preference(shards, kind, colon < 0 ? "" : text.substring(colon + 1));
    }

    public boolean includes(int shardNumber) {
        return shards.isEmpty() || shards.contains(shardNumber);
    }

    /** The nodes of the active copies that may answer, best first. The turn spreads reads that have no wish. */
    List<String> order(ShardId shard, ShardRouting routing, ClusterState state, String localNodeId, int turn) {
        List<CopyRouting> copies = new ArrayList<>(routing.activeCopies());
        if (copies.size() > 1) {
            copies.sort(Comparator.comparing(CopyRouting::assignedNode));
            Collections.rotate(copies, kind == Kind.KEY ? 31 * argument.hashCode() + shard.number() : turn);
        }
        List<String> wanted = new ArrayList<>(copies.size());
        List<String> others = new ArrayList<>();
        for (CopyRouting copy : copies) {
            (isWanted(copy, state, localNodeId) ? wanted : others).add(copy.assignedNode());
        }
        if (kind == Kind.ONLY_NODES && wanted.isEmpty() && !others.isEmpty()) {
            throw LarchException.illegalArgument(
                    "no data nodes with criteria [" + argument + "] found for shard: " + shard);
        }
        if (kind != Kind.ONLY_LOCAL && kind != Kind.ONLY_NODES && kind != Kind.PRIMARY && kind != Kind.REPLICA) {
            wanted.addAll(others);
        }
        return wanted;
    }

    private boolean isWanted(CopyRouting copy, ClusterState state, String localNodeId) {
        return switch (kind) {
            case ANY, KEY -> true;
            case LOCAL, ONLY_LOCAL -> copy.isOn(localNodeId);
            case PRIMARY, PRIMARY_FIRST -> copy.primary();
            case REPLICA, REPLICA_FIRST -> !copy.primary();
            case PREFER_NODES, ONLY_NODES -> {
                ClusterNode node = state.nodes().get(copy.assignedNode());
                yield node != null
                        && Scalars.splitCommas(argument).stream().anyMatch(each -> selects(each, node, localNodeId));
            }
        };
    }

    private static boolean selects(String selector, ClusterNode node, String localNodeId) {
        int colon = selector.indexOf(':');
        if (colon > 0) {
            String name = selector.substring(0, colon);
            String value = selector.substring(colon + 1);
            String attribute = node.attributes().get(name);
            return attribute == null
                    ? node.roles().contains(name) && value.equals("true")
                    : Wildcards.matches(value, attribute);
        }
        return selector.equals("_all")
                || node.id().equals(selector.equals("_local") ? localNodeId : selector)
                || Wildcards.matches(selector, node.name())
                || Wildcards.matches(selector, node.host());
    }
}

package dev.larch.cluster.state;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;

/** A master-eligible node that is to leave the voters of the cluster state. */
public record VotingExclusion(String nodeId, String nodeName) {
    /** Stands for the id or the name of a node that was not in the cluster when it was excluded. */
    public static final String ABSENT = "_absent_";

    /** By node id, or by name where the id is not known. */
    public static final Section<VotingExclusion> SECTION = Section.of(
                    "voting_config_exclusions", VotingExclusion::read, VotingExclusion::toJson)
            .shown(new SectionDisplay<>(
                    SectionDisplay.Place.COORDINATION,
                    "voting_config_exclusions",
                    contents -> Json.of(contents.stored().values())))
            .loggedAs("Voting exclusion");

    private static VotingExclusion read(JsonObject json) {
        JsonFields fields = json.fields("voting exclusion");
        return new VotingExclusion(fields.requiredString("node_id"), fields.requiredString("node_name"));
    }

    public JsonObject toJson() {
        return JsonObject.of("node_id", nodeId).with("node_name", nodeName);
    }
}

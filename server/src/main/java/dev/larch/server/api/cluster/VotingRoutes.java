package dev.larch.server.api.cluster;

import dev.larch.common.error.LarchException;
import dev.larch.node.admin.VotingExclusions;
import dev.larch.server.api.parameters.StateParameters;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.List;
import java.util.stream.Stream;

/** Takes nodes out of the vote, and lets them back in. */
public record VotingRoutes(VotingExclusions exclusions) {
    private static final Parameter<Boolean> WAIT_FOR_REMOVAL = Parameter.flag("wait_for_removal", true);
    private static final Parameter<List<String>> NODE_NAME = Parameter.list("node_name");
    private static final Parameter<List<String>> NODE_NAMES = Parameter.list("node_names");
    private static final Parameter<List<String>> NODE_IDS = Parameter.list("node_ids");

    public void register(Routes routes) {
        routes.endpoint(Operation.EXCLUDE_VOTERS, Right.ADMIN, this::excludeVoters)
                .post("/_cluster/voting_config_exclusions", "/_cluster/voting_config_exclusions/{node_name}")
                .takes(NODE_IDS, NODE_NAMES, StateParameters.TIMEOUT);
        routes.endpoint(Operation.CLEAR_VOTER_EXCLUSIONS, Right.ADMIN, this::clearVoterExclusions)
                .delete("/_cluster/voting_config_exclusions")
                .takes(WAIT_FOR_REMOVAL);
    }

    private Reply excludeVoters(Request request) {
        List<Parameter<List<String>>> given =
                Stream.of(NODE_NAME, NODE_NAMES, NODE_IDS).filter(request::has).toList();
        if (given.size() != 1) {
            throw LarchException.illegalArgument(
                    "Please set node identifiers correctly. One and only one of [node_name], [node_names] and [node_ids] has to be set");
        }
        exclusions.add(request.get(given.getFirst()), request.has(NODE_IDS), request.get(StateParameters.TIMEOUT));
        return Reply.status(200);
    }

    private Reply clearVoterExclusions(Request request) {
        exclusions.clear(request.get(WAIT_FOR_REMOVAL));
        return Reply.status(200);
    }
}

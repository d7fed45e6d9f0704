package dev.larch.server.api.indices;

import dev.larch.cluster.state.AliasMetadata;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.aliases.AliasAction;
import dev.larch.node.aliases.AliasChanges;
import dev.larch.node.names.AliasPatterns;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.server.api.parameters.IndexParameters;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.api.parameters.StateParameters;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.ParameterGroup;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;

/** Reads and changes aliases. */
public record AliasRoutes(Names names, AliasChanges changes) {
    private static final Parameter<String> NEW_NAME = Parameter.text("name", "");
    private static final ParameterGroup<IndexSelection> SELECTION = IndexParameters.selection(IndexOptions.STRICT_ALL);

    public void register(Routes routes) {
        routes.endpoint(Operation.GET_ALIASES, Right.READ, this::get)
                .get("/_alias", "/_aliases", "/_alias/{name}", "/{index}/_alias", "/{index}/_alias/{name}")
                .head("/_alias/{name}", "/{index}/_alias", "/{index}/_alias/{name}")
                .takes(SELECTION, StateParameters.LOCAL_READ, PathParameters.NAMES);
        routes.endpoint(
                        Operation.UPDATE_ALIASES,
                        Right.MANAGE,
                        request -> change(request, AliasAction.parseAll(request.json())))
                .post("/_aliases")
                .takes(StateParameters.TIMEOUTS)
                .body(BodyRule.REQUIRED);
        routes.endpoint(Operation.PUT_ALIAS, Right.MANAGE, this::put)
                .putOrPost("/{index}/_alias/{name}", "/{index}/_aliases/{name}", "/_alias/{name}", "/_aliases/{name}")
                .put("/{index}/_alias", "/{index}/_aliases", "/_alias")
                .takes(StateParameters.TIMEOUTS)
                .body(BodyRule.OPTIONAL);
        routes.endpoint(Operation.DELETE_ALIAS, Right.MANAGE, this::delete)
                .delete("/{index}/_alias/{name}", "/{index}/_aliases/{name}")
                .takes(StateParameters.TIMEOUTS);
    }

    private Reply get(Request request) {
        AliasPatterns patterns = new AliasPatterns(request.get(PathParameters.NAMES));
        Set<String> found = new HashSet<>();
        JsonObject.Builder byIndex = JsonObject.builder();
        for (ResolvedIndex index : names.resolve(request.get(SELECTION), IndexAccess.METADATA_READ)) {
            Map<String, AliasMetadata> aliases = new TreeMap<>(index.metadata().aliases());
            aliases.keySet().removeIf(alias -> !patterns.matches(alias));
            found.addAll(aliases.keySet());
            if (!aliases.isEmpty() || !request.has(PathParameters.NAME)) {
                byIndex.put(index.name(), JsonObject.of("aliases", AliasMetadata.toJson(aliases)));
            }
        }
        SortedSet<String> missing = patterns.missingFrom(found);
        if (missing.isEmpty()) {
            return Reply.ok(byIndex.build());
        }
        return Reply.partlyMissing("alias", "aliases", missing, byIndex.build());
    }

    private Reply put(Request request) {
        JsonFields fields = request.json().fields("alias");
        String index = fields.string("index");
        String alias = fields.string("alias", request.get(NEW_NAME));
        AliasMetadata options = AliasMetadata.read(fields);
        fields.finish(key -> LarchException.illegalArgument("unknown field [" + key + "]"));
        List<String> targets = index == null ? request.get(PathParameters.INDICES) : Scalars.splitCommas(index);
        if (targets.isEmpty()) {
            throw LarchException.illegalArgument("[indices] can't be empty");
        }
        return change(request, List.of(new AliasAction(AliasAction.Kind.ADD, targets, List.of(alias), options, null)));
    }

    private Reply delete(Request request) {
        if (request.get(PathParameters.INDICES).isEmpty()
                || request.get(PathParameters.NAMES).isEmpty()) {
            throw LarchException.illegalArgument("[indices] and [aliases] can't be empty");
        }
        return change(
                request,
                List.of(new AliasAction(
                        AliasAction.Kind.REMOVE,
                        request.get(PathParameters.INDICES),
                        request.get(PathParameters.NAMES),
                        AliasMetadata.PLAIN,
                        null)));
    }

    private Reply change(Request request, List<AliasAction> actions) {
        return Reply.acknowledged(changes.change(actions, request.get(StateParameters.TIMEOUTS)));
    }
}

package dev.larch.server.api.cluster;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.SettingCatalog;
import dev.larch.common.settings.Settings;
import dev.larch.node.admin.ClusterSettingChanges;
import dev.larch.server.api.parameters.ReplyParameters;
import dev.larch.server.api.parameters.StateParameters;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;

/** Reads and changes the settings of the cluster. */
public record ClusterSettingRoutes(ClusterService service, ClusterSettingChanges settings, SettingCatalog catalog) {
    public void register(Routes routes) {
        routes.endpoint(Operation.GET_CLUSTER_SETTINGS, Right.MONITOR, this::getSettings)
                .get("/_cluster/settings")
                .takes(
                        ReplyParameters.FLAT_SETTINGS,
                        ReplyParameters.INCLUDE_DEFAULTS,
                        StateParameters.LOCAL_READ,
                        StateParameters.TIMEOUT.inert(StateParameters.ANSWERED_LOCALLY));
        routes.endpoint(Operation.UPDATE_CLUSTER_SETTINGS, Right.ADMIN, this::putSettings)
                .put("/_cluster/settings")
                .takes(StateParameters.TIMEOUTS, ReplyParameters.FLAT_SETTINGS)
                .body(BodyRule.REQUIRED);
    }

    private Reply getSettings(Request request) {
        ClusterState state = service.state();
        JsonObject reply = describe(request, state.persistentSettings(), state.transientSettings());
        boolean defaults = request.get(ReplyParameters.INCLUDE_DEFAULTS);
        return Reply.ok(
                defaults
                        ? reply.with("defaults", settings.defaults().toJson(request.get(ReplyParameters.FLAT_SETTINGS)))
                        : reply);
    }

    private Reply putSettings(Request request) {
        JsonFields fields = request.json().fields("cluster_update_settings_request");
        Settings persistent = Settings.from(fields.objectOrEmpty("persistent"));
        Settings temporary = Settings.from(fields.objectOrEmpty("transient"));
        fields.finish();
        boolean acknowledged = settings.update(persistent, temporary, request.get(StateParameters.TIMEOUTS));
        JsonObject applied = describe(request, persistent.filter(persistent::has), temporary.filter(temporary::has));
        return Reply.ok(JsonObject.builder()
                .put("acknowledged", acknowledged)
                .putAll(applied)
                .build());
    }

    private JsonObject describe(Request request, Settings persistent, Settings temporary) {
        boolean flat = request.get(ReplyParameters.FLAT_SETTINGS);
        return JsonObject.of("persistent", catalog.withoutSecrets(persistent).toJson(flat))
                .with("transient", catalog.withoutSecrets(temporary).toJson(flat));
    }
}

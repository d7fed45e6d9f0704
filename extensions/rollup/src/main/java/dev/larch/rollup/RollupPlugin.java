package dev.larch.rollup;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.JsonObject;
import dev.larch.server.plugin.Plugin;
import dev.larch.server.plugin.PluginHost;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;

/** An example of a plugin: two routes, and a kind of persistent task that they start and stop. */
public final class RollupPlugin implements Plugin {
    @Override
    public String name() {
        return "rollup";
    }

    @Override
    public String description() {
        return "Sums documents up into a summary index, on a schedule";
    }

    @Override
    public void install(PluginHost host) {
        host.addTaskKind(new RollupTask(host));
        host.routes()
                .endpoint("cluster:admin/rollup/put", Right.WRITE, request -> start(host, request))
                .put("/_rollup/job/{id}")
                .body(BodyRule.REQUIRED);
        host.routes()
                .endpoint("cluster:admin/rollup/delete", Right.ADMIN, request -> stop(host, request))
                .delete("/_rollup/job/{id}");
    }

    private static Reply start(PluginHost host, Request request) {
        String task =
                host.startTask(RollupTask.NAME, idOf(request), request.json()).toString();
        return Reply.ok(JsonObject.of("task", task));
    }

    private static Reply stop(PluginHost host, Request request) {
        if (!host.stopTask(idOf(request))) {
            throw ErrorCode.RESOURCE_NOT_FOUND.error("there is no rollup job [" + request.required("id") + "]");
        }
        return Reply.acknowledged();
    }

    private static String idOf(Request request) {
        return "rollup-" + request.required("id");
    }
}

package dev.larch.server.api.indices;

import dev.larch.node.IndexManagement;
import dev.larch.node.indices.Indices;
import dev.larch.server.rest.Routes;

/** The endpoints that manage indices. */
public final class IndicesRoutes {
    private IndicesRoutes() {}

    public static void register(Routes routes, Indices indices, IndexManagement management) {
        new IndexRoutes(indices, management).register(routes);
        new IndexSettingRoutes(indices, management.settings()).register(routes);
        new AliasRoutes(indices, management.aliases()).register(routes);
        new TemplateRoutes(management.templates()).register(routes);
        new UpkeepRoutes(indices, management.upkeep()).register(routes);
        new ResizeRoutes(indices, management).register(routes);
    }
}

package dev.larch.server.architecture;

import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import dev.larch.cluster.Cluster;
import dev.larch.common.concurrent.Surroundings;
import dev.larch.node.Node;
import dev.larch.server.api.AllRoutes;
import org.junit.jupiter.api.Test;

/** A constructor takes what it uses, so the dependencies between features can be read off, and have one direction. */
class WiringTest {
    /** A feature is a package right below its module, with all that is below it. */
    @Test
    void featuresHaveNoCycles() {
        SlicesRuleDefinition.slices()
                .matching("dev.larch.(*).(*)..")
                .should()
                .beFreeOfCycles()
                .check(MainClasses.ALL);
    }

    @Test
    void onlyTheWiringSeesWhatHoldsEverything() {
        ArchRuleDefinition.noClasses()
                .that()
                .resideOutsideOfPackages(
                        Cluster.class.getPackageName(), Node.class.getPackageName(), "dev.larch.server.embed")
                .and()
                .doNotBelongToAnyOf(AllRoutes.class, Surroundings.class)
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Cluster.class, Node.class, Surroundings.class)
                .check(MainClasses.ALL);
    }
}

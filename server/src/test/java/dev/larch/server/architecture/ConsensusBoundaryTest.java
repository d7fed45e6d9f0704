package dev.larch.server.architecture;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import dev.larch.cluster.transport.Transport;
import org.junit.jupiter.api.Test;

/** The cluster's own logic knows neither Ratis nor TCP, so that it can run on a model of both. */
class ConsensusBoundaryTest {
    private static final String ADAPTER = "dev.larch.cluster.raft..";
    private static final String WIRING = "dev.larch.cluster.RealFabric";

    @Test
    void onlyItsAdapterSeesRatis() {
        noClasses()
                .that()
                .resideOutsideOfPackage(ADAPTER)
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.ratis..")
                .check(MainClasses.ALL);
    }

    @Test
    void onlyTheWiringAndTheInspectionOfFilesSeeTheAdapter() {
        noClasses()
                .that()
                .resideOutsideOfPackage(ADAPTER)
                .and()
                .doNotHaveFullyQualifiedName(WIRING)
                .and()
                .doNotHaveFullyQualifiedName("dev.larch.cluster.salvage.GroupCheck")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(ADAPTER)
                .check(MainClasses.ALL);
    }

    @Test
    void onlyTheWiringSeesTheTransport() {
        noClasses()
                .that()
                .resideOutsideOfPackage(Transport.class.getPackageName())
                .and()
                .doNotHaveFullyQualifiedName(WIRING)
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Transport.class)
                .check(MainClasses.ALL);
    }
}

<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.larch</groupId>
    <artifactId>larch</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>larch-node</artifactId>
  <description>The features of a node</description>

  <dependencies>
    <dependency>
      <groupId>dev.larch</groupId>
      <artifactId>larch-cluster</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- The simulation carries virtual threads itself, drops those of a crashed node, and reads the nodes' logs. -->
          <argLine>-Xmx2g ${test.compilers} -Xmn256m -XX:+UseSerialGC --enable-native-access=ALL-UNNAMED
            --add-opens=java.base/java.lang=ALL-UNNAMED -Djdk.trackAllThreads=false
            -Dslf4j.provider=dev.larch.node.simulation.world.NodeLogs</argLine>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <!-- The launcher builds no tests, so this jar does not exist for it. -->
      <id>tests</id>
      <activation>
        <property>
          <name>!maven.test.skip</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>dev.larch</groupId>
          <artifactId>larch-cluster</artifactId>
          <version>${project.version}</version>
          <type>test-jar</type>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>

<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.chirpgate</groupId>
    <artifactId>chirpgate</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>chirpgate-bench</artifactId>
  <description>Benchmarks, Monte-Carlo runs and the paper's baselines</description>

  <dependencies>
    <!-- Provided: the launcher puts the gateway and its libraries on the class path. -->
    <dependency>
      <groupId>org.chirpgate</groupId>
      <artifactId>chirpgate-gateway</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.jfree</groupId>
      <artifactId>jfreechart</artifactId>
      <version>1.5.6</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <configuration>
          <excludeArtifactIds>jspecify,slf4j-api</excludeArtifactIds>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>

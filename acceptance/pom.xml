<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.memento</groupId>
    <artifactId>memento-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>memento-acceptance</artifactId>
  <description>Builds users' projects on the installed jars, and opens released pools. Not published.</description>

  <!-- src/main is the user's program. It is compiled here only to be linted: the test copies it and
       src/outside to a folder outside the checkout, and runs what Maven builds there. -->

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <installed.repository>${project.build.directory}/repository</installed.repository>
    <!-- The outside build takes its plugins from this one, so both must use the same versions. -->
    <compiler.plugin.version>3.16.0</compiler.plugin.version>
    <dependency.plugin.version>3.11.0</dependency.plugin.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.memento</groupId>
      <artifactId>memento-structures</artifactId>
    </dependency>
    <dependency>
      <!-- Only so that it is installed for the README's project. -->
      <groupId>dev.memento</groupId>
      <artifactId>memento-annotation-processor</artifactId>
      <version>${project.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>dev.memento</groupId>
      <artifactId>memento-transactions</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.memento</groupId>
      <artifactId>memento-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.memento</groupId>
      <artifactId>memento-cli</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <!-- Only for its harness. -->
      <groupId>dev.memento</groupId>
      <artifactId>memento-stress</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>${compiler.plugin.version}</version>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>${dependency.plugin.version}</version>
        <executions>
          <execution>
            <!-- The test checks that the outside project gets exactly these jars. -->
            <phase>pre-integration-test</phase>
            <goals>
              <goal>build-classpath</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <excludeArtifactIds>memento-annotation-processor</excludeArtifactIds>
              <outputFile>${project.build.directory}/classpath.txt</outputFile>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-invoker-plugin</artifactId>
        <version>3.10.1</version>
        <executions>
          <execution>
            <goals>
              <goal>install</goal>
            </goals>
            <configuration>
              <localRepositoryPath>${installed.repository}</localRepositoryPath>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <version>3.6.1</version>
        <configuration>
          <useModulePath>false</useModulePath>
          <systemPropertyVariables>
            <maven.home>${maven.home}</maven.home>
            <installed.repository>${installed.repository}</installed.repository>
            <plugin.repository>${settings.localRepository}</plugin.repository>
            <compiler.plugin.version>${compiler.plugin.version}</compiler.plugin.version>
            <dependency.plugin.version>${dependency.plugin.version}</dependency.plugin.version>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <!-- The clone's build takes everything from this one, which must therefore have fetched it. -->
      <id>clone</id>
      <activation>
        <property>
          <name>memento.clone</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <!-- So that this module is built last. -->
          <groupId>dev.memento</groupId>
          <artifactId>memento-processor-tests</artifactId>
          <version>${project.version}</version>
          <type>pom</type>
          <scope>test</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <!-- Fetches the plugin. It installs nothing, since maven.install.skip is set. -->
            <artifactId>maven-install-plugin</artifactId>
            <executions>
              <execution>
                <id>fetch</id>
                <phase>pre-integration-test</phase>
                <goals>
                  <goal>install</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>

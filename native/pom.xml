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

  <artifactId>memento-native</artifactId>
  <description>Cache-line write-back and MAP_SYNC mappings for persistent memory.</description>

  <dependencies>
    <dependency>
      <groupId>com.github.jnr</groupId>
      <artifactId>jnr-ffi</artifactId>
      <version>${jnr-ffi.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
        <configuration>
          <!-- It exports nothing to users, which leaves the module's own page. -->
          <sourceFileIncludes>
            <include>module-info.java</include>
          </sourceFileIncludes>
          <additionalOptions>--module dev.memento.shim</additionalOptions>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>shim</id>
      <activation>
        <os>
          <name>linux</name>
          <arch>amd64</arch>
        </os>
      </activation>
      <properties>
        <shim.compiler>gcc</shim.compiler>
        <shim.folder>${project.build.outputDirectory}/dev/memento/shim</shim.folder>
        <shim.file>${shim.folder}/libmemento-linux-x86_64.so</shim.file>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <version>3.1.0</version>
            <executions>
              <execution>
                <id>compile-shim</id>
                <phase>process-classes</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <!-- The jar is of use without the shim. Where gcc exists, the tests demand it. -->
                  <target>
                    <mkdir dir="${shim.folder}"/>
                    <delete file="${shim.file}" quiet="true"/>
                    <exec executable="${shim.compiler}" failifexecutionfails="false">
                      <arg line="-std=gnu11 -O2 -Wall -Wextra -Werror -fPIC -shared -s"/>
                      <arg value="-Wl,-z,noexecstack"/>
                      <arg value="-o"/>
                      <arg file="${shim.file}"/>
                      <arg file="${project.basedir}/src/main/c/shim.c"/>
                    </exec>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>

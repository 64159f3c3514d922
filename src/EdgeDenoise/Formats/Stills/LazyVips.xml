<!--
  NetVips loads libvips from a module initializer, which a native program runs at start-up whether or not it meets a still.
  This empties the initializer. Vips.Start does its work on demand.
-->
<linker>
  <assembly fullname="NetVips">
    <type fullname="&lt;Module&gt;">
      <method signature="System.Void .cctor()" body="stub" />
    </type>
  </assembly>
</linker>

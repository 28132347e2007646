<?xml version="1.0" encoding="UTF-8"?>
<HighSchoolTimetableArchive>
<Instances>
<Instance Id="tiny"><Times><TimeGroups><Day Id="d0"/><Day Id="d1"/><Day Id="d2"/><TimeGroup Id="week"/><TimeGroup Id="firsts"/></TimeGroups><Time Id="t0"><Day Reference="d0"/><TimeGroups><TimeGroup Reference="week"/><TimeGroup Reference="firsts"/></TimeGroups></Time><Time Id="t1"><Day Reference="d0"/><TimeGroups><TimeGroup Reference="week"/></TimeGroups></Time><Time Id="t2"><Day Reference="d0"/><TimeGroups><TimeGroup Reference="week"/></TimeGroups></Time><Time Id="t3"><Day Reference="d0"/><TimeGroups><TimeGroup Reference="week"/></TimeGroups></Time><Time Id="t4"><Day Reference="d1"/><TimeGroups><TimeGroup Reference="week"/><TimeGroup Reference="firsts"/></TimeGroups></Time><Time Id="t5"><Day Reference="d1"/><TimeGroups><TimeGroup Reference="week"/></TimeGroups></Time><Time Id="t6"><Day Reference="d1"/><TimeGroups><TimeGroup Reference="week"/></TimeGroups></Time><Time Id="t7"><Day Reference="d1"/><TimeGroups><TimeGroup Reference="week"/></TimeGroups></Time><Time Id="t8"><Day Reference="d2"/><TimeGroups><TimeGroup Reference="week"/><TimeGroup Reference="firsts"/></TimeGroups></Time><Time Id="t9"><Day Reference="d2"/><TimeGroups><TimeGroup Reference="week"/></TimeGroups></Time><Time Id="t10"><Day Reference="d2"/><TimeGroups><TimeGroup Reference="week"/></TimeGroups></Time><Time Id="t11"><Day Reference="d2"/><TimeGroups><TimeGroup Reference="week"/></TimeGroups></Time></Times><Resources><ResourceTypes><ResourceType Id="Teacher"/><ResourceType Id="Class"/><ResourceType Id="Room"/></ResourceTypes><ResourceGroups><ResourceGroup Id="Teachers"><ResourceType Reference="Teacher"/></ResourceGroup><ResourceGroup Id="Classes"><ResourceType Reference="Class"/></ResourceGroup><ResourceGroup Id="Rooms"><ResourceType Reference="Room"/></ResourceGroup></ResourceGroups><Resource Id="Teacher0"><ResourceType Reference="Teacher"/><ResourceGroups><ResourceGroup Reference="Teachers"/></ResourceGroups></Resource><Resource Id="Teacher1"><ResourceType Reference="Teacher"/><ResourceGroups><ResourceGroup Reference="Teachers"/></ResourceGroups></Resource><Resource Id="Teacher2"><ResourceType Reference="Teacher"/><ResourceGroups><ResourceGroup Reference="Teachers"/></ResourceGroups></Resource><Resource Id="Teacher3"><ResourceType Reference="Teacher"/><ResourceGroups><ResourceGroup Reference="Teachers"/></ResourceGroups></Resource><Resource Id="Teacher4"><ResourceType Reference="Teacher"/><ResourceGroups><ResourceGroup Reference="Teachers"/></ResourceGroups></Resource><Resource Id="Teacher5"><ResourceType Reference="Teacher"/><ResourceGroups><ResourceGroup Reference="Teachers"/></ResourceGroups></Resource><Resource Id="Class0"><ResourceType Reference="Class"/><ResourceGroups><ResourceGroup Reference="Classes"/></ResourceGroups></Resource><Resource Id="Class1"><ResourceType Reference="Class"/><ResourceGroups><ResourceGroup Reference="Classes"/></ResourceGroups></Resource><Resource Id="Class2"><ResourceType Reference="Class"/><ResourceGroups><ResourceGroup Reference="Classes"/></ResourceGroups></Resource><Resource Id="Class3"><ResourceType Reference="Class"/><ResourceGroups><ResourceGroup Reference="Classes"/></ResourceGroups></Resource><Resource Id="Class4"><ResourceType Reference="Class"/><ResourceGroups><ResourceGroup Reference="Classes"/></ResourceGroups></Resource><Resource Id="Class5"><ResourceType Reference="Class"/><ResourceGroups><ResourceGroup Reference="Classes"/></ResourceGroups></Resource><Resource Id="Room0"><ResourceType Reference="Room"/><ResourceGroups><ResourceGroup Reference="Rooms"/></ResourceGroups></Resource><Resource Id="Room1"><ResourceType Reference="Room"/><ResourceGroups><ResourceGroup Reference="Rooms"/></ResourceGroups></Resource><Resource Id="Room2"><ResourceType Reference="Room"/><ResourceGroups><ResourceGroup Reference="Rooms"/></ResourceGroups></Resource><Resource Id="Room3"><ResourceType Reference="Room"/><ResourceGroups><ResourceGroup Reference="Rooms"/></ResourceGroups></Resource><Resource Id="Room4"><ResourceType Reference="Room"/><ResourceGroups><ResourceGroup Reference="Rooms"/></ResourceGroups></Resource><Resource Id="Room5"><ResourceType Reference="Room"/><ResourceGroups><ResourceGroup Reference="Rooms"/></ResourceGroups></Resource></Resources><Events><EventGroups><EventGroup Id="all"/></EventGroups><Event Id="c0t0"><Name>c0t0</Name><Duration>2</Duration><Resources><Resource Reference="Class0"/><Resource Reference="Teacher0"/><Resource><Role>room</Role><ResourceType Reference="Room"/></Resource></Resources><EventGroups><EventGroup Reference="all"/></EventGroups></Event><Event Id="c0t1"><Name>c0t1</Name><Duration>2</Duration><Resources><Resource Reference="Class0"/><Resource Reference="Teacher1"/><Resource><Role>room</Role><ResourceType Reference="Room"/></Resource></Resources><EventGroups><EventGroup Reference="all"/></EventGroups></Event><Event Id="c0t2"><Name>c0t2</Name><Duration>2</Duration><Resources><Resource Reference="Class0"/><Resource Reference="Teacher2"/><Resource><Role>room</Role><ResourceType Reference="Room"/></Resource></Resources><EventGroups><EventGroup Reference="all"/></EventGroups></Event><Event Id="c0t3"><Name>c0t3</Name><Duration>2</Duration><Resources><Resource Reference="Class0"/><Resource Reference="Teacher3"/><Resource><Role>room</Role><ResourceType Reference="Room"/></Resource></Resources><EventGroups><EventGroup Reference="all"/></EventGroups></Event><Event Id="c0t4"><Name>c0t4</Name><Duration>2</Duration><Resources><Resource Reference="Class0"/><Resource Reference="Teacher4"/><Resource><Role>room</Role><ResourceType Reference="Room"/></Resource></Resources><EventGroups><EventGroup Reference="all"/></EventGroups></Event><Event Id="c0t5"><Name>c0t5</Name><Duration>2</Duration><Resources><Resource Reference="Class0"/><Resource Reference="Teacher5"/><Resource><Role>room</Role><ResourceType Reference="Room"/></Resource></Resources><EventGroups><EventGroup Reference="all"/></EventGroups></Event><Event Id="c1t0"><Name>c1t0</Name><Duration>2</Duration><Resources><Resource Reference="Class1"/><Resource Reference="Teacher0"/><Resource><Role>room</Role><ResourceType Reference="Room"/></Resource></Resources><EventGroups><EventGroup Reference="all"/></EventGroups></Event><Event Id="c1t1"><Name>c1t1</Name><Duration>2</Duration><Resources><Resource Reference="Class1"/><Resource Reference="Teacher1"/><Resource><Role>room</Role><ResourceType Reference="Room"/></Resource></Resources><EventGroups><EventGroup Reference="all"/></EventGroups></Event><Event Id="c1t2"><Name>c1t2</Name><Duration>2</Duration><Resources><Resource Reference="Class1"/><Resource Reference="Teacher2"/><Resource><Role>room</Role><ResourceType Reference="Room"/></Resource></Resources><EventGroups><EventGroup Reference="all"/></EventGroups></Event><Event Id="c1t3"><Name>c1t3</Name><Duration>2</Duration><Resources><Resource Reference="Class1"/><Resource Reference="Teacher3"/><Resource><Role>room</Role><ResourceType Reference="Room"/></Resource></Resources><EventGroups><EventGroup Reference="all"/></EventGroups></Event><Event Id="c1t4"><Name>c1t4</Name><Duration>2</Duration><Resources><Resource Reference="Class1"/><Resource Reference="Teacher4"/><Resource><Role>room</Role><ResourceType Reference="Room"/></Resource></Resources><EventGroups><EventGroup Reference="all"/></EventGroups></Event><Event Id="c1t5"><Name>c1t5</Name><Duration>2</Duration><Resources><Resource Reference="Class1"/><Resource Reference="Teacher5"/><Resource><Role>room</Role><ResourceType Reference="Room"/></Resource></Resources><EventGroups><EventGroup Reference="all"/></EventGroups></Event><Event Id="c2t0"><Name>c2t0</Name><Duration>2</Duration><Resources><Resource Reference="Class2"/><Resource Reference="Teacher0"/><Resource><Role>room</Role><ResourceType Reference="Room"/></Resource></Resources><EventGroups><EventGroup Reference="all"/></EventGroups></Event><Event Id="c2t1"><Name>c2t1</Name><Duration>2</Duration><Resources><Resource Reference="Class2"/><Resource Reference="Teacher1"/><Resource><Role>room</Role><ResourceType Reference="Room"/></Resource></Resources><EventGroups><EventGroup Reference="all"/></EventGroups></Event><Event Id="c2t2"><Name>c2t2</Name><Duration>2</Duration><Resources><Resource Reference="Class2"/><Resource Reference="Teacher2"/><Resource><Role>room</Role><ResourceType Reference="Room"/></Resource></Resources><EventGroups><EventGroup Reference="all"/></EventGroups></Event><Event Id="c2t3"><Name>c2t3</Name><Duration>2</Duration><Resources><Resource Reference="Class2"/><Resource Reference="Teacher3"/><Resource><Role>room</Role><ResourceType Reference="Room"/></Resource></Resources><EventGroups><EventGroup Reference="all"/></EventGroups></Event><Event Id="c2t4"><Name>c2t4</Name><Duration>2</Duration><Resources><Resource Reference="Class2"/><Resource Reference="Teacher4"/><Resource><Role>room</Role><ResourceType Reference="Room"/></Resource></Resources><EventGroups><EventGroup Reference="all"/></EventGroups></Event><Event Id="c2t5"><Name>c2t5</Name><Duration>2</Duration><Resources><Resource Reference="Class2"/><Resource Reference="Teacher5"/><Resource><Role>room</Role><ResourceType Reference="Room"/></Resource></Resources><EventGroups><EventGroup Reference="all"/></EventGroups></Event></Events><Constraints><AssignTimeConstraint Id="AssignTime"><Required>true</Required><Weight>1</Weight><CostFunction>Linear</CostFunction><AppliesTo><EventGroups><EventGroup Reference="all"/></EventGroups></AppliesTo></AssignTimeConstraint><AssignResourceConstraint Id="AssignResource"><Required>true</Required><Weight>1</Weight><CostFunction>Linear</CostFunction><AppliesTo><EventGroups><EventGroup Reference="all"/></EventGroups></AppliesTo><Role>room</Role></AssignResourceConstraint><PreferResourcesConstraint Id="PreferResources"><Required>true</Required><Weight>1</Weight><CostFunction>Linear</CostFunction><AppliesTo><EventGroups><EventGroup Reference="all"/></EventGroups></AppliesTo><Resources><Resource Reference="Room0"/><Resource Reference="Room1"/><Resource Reference="Room2"/></Resources><Role>room</Role></PreferResourcesConstraint><AvoidClashesConstraint Id="AvoidClashes"><Required>true</Required><Weight>1</Weight><CostFunction>Linear</CostFunction><AppliesTo><ResourceGroups><ResourceGroup Reference="Teachers"/><ResourceGroup Reference="Classes"/><ResourceGroup Reference="Rooms"/></ResourceGroups></AppliesTo></AvoidClashesConstraint><DistributeSplitEventsConstraint Id="DistributeSplitEvents"><Required>false</Required><Weight>1</Weight><CostFunction>Linear</CostFunction><AppliesTo><EventGroups><EventGroup Reference="all"/></EventGroups></AppliesTo><Duration>2</Duration><Minimum>1</Minimum><Maximum>1</Maximum></DistributeSplitEventsConstraint><LimitIdleTimesConstraint Id="LimitIdleTimes"><Required>false</Required><Weight>3</Weight><CostFunction>Linear</CostFunction><AppliesTo><ResourceGroups><ResourceGroup Reference="Teachers"/></ResourceGroups></AppliesTo><TimeGroups><TimeGroup Reference="d0"/><TimeGroup Reference="d1"/><TimeGroup Reference="d2"/></TimeGroups><Minimum>0</Minimum><Maximum>0</Maximum></LimitIdleTimesConstraint><ClusterBusyTimesConstraint Id="ClusterBusyTimes"><Required>false</Required><Weight>9</Weight><CostFunction>Linear</CostFunction><AppliesTo><ResourceGroups><ResourceGroup Reference="Teachers"/></ResourceGroups></AppliesTo><TimeGroups><TimeGroup Reference="d0"/><TimeGroup Reference="d1"/><TimeGroup Reference="d2"/></TimeGroups><Minimum>0</Minimum><Maximum>2</Maximum></ClusterBusyTimesConstraint></Constraints></Instance>
</Instances>
<SolutionGroups>
<SolutionGroup Id="etp_exp">
  <MetaData>
    <Contributor>etp_exp</Contributor>
    <Date>undated</Date>
    <Description>tiny</Description>
  </MetaData>
  <Solution Reference="tiny">
    <Events>
      <Event Reference="c0t0">
        <Duration>2</Duration>
        <Time Reference="t8"/>
        <Resources>
          <Resource Reference="Room0">
            <Role>room</Role>
          </Resource>
        </Resources>
      </Event>
      <Event Reference="c0t1">
        <Duration>2</Duration>
        <Time Reference="t0"/>
        <Resources>
          <Resource Reference="Room2">
            <Role>room</Role>
          </Resource>
        </Resources>
      </Event>
      <Event Reference="c0t2">
        <Duration>2</Duration>
        <Time Reference="t10"/>
        <Resources>
          <Resource Reference="Room1">
            <Role>room</Role>
          </Resource>
        </Resources>
      </Event>
      <Event Reference="c0t3">
        <Duration>2</Duration>
        <Time Reference="t6"/>
        <Resources>
          <Resource Reference="Room2">
            <Role>room</Role>
          </Resource>
        </Resources>
      </Event>
      <Event Reference="c0t4">
        <Duration>2</Duration>
        <Time Reference="t2"/>
        <Resources>
          <Resource Reference="Room2">
            <Role>room</Role>
          </Resource>
        </Resources>
      </Event>
      <Event Reference="c0t5">
        <Duration>2</Duration>
        <Time Reference="t4"/>
        <Resources>
          <Resource Reference="Room1">
            <Role>room</Role>
          </Resource>
        </Resources>
      </Event>
      <Event Reference="c1t0">
        <Duration>2</Duration>
        <Time Reference="t4"/>
        <Resources>
          <Resource Reference="Room2">
            <Role>room</Role>
          </Resource>
        </Resources>
      </Event>
      <Event Reference="c1t1">
        <Duration>2</Duration>
        <Time Reference="t10"/>
        <Resources>
          <Resource Reference="Room2">
            <Role>room</Role>
          </Resource>
        </Resources>
      </Event>
      <Event Reference="c1t2">
        <Duration>2</Duration>
        <Time Reference="t8"/>
        <Resources>
          <Resource Reference="Room1">
            <Role>room</Role>
          </Resource>
        </Resources>
      </Event>
      <Event Reference="c1t3">
        <Duration>2</Duration>
        <Time Reference="t2"/>
        <Resources>
          <Resource Reference="Room0">
            <Role>room</Role>
          </Resource>
        </Resources>
      </Event>
      <Event Reference="c1t4">
        <Duration>2</Duration>
        <Time Reference="t6"/>
        <Resources>
          <Resource Reference="Room1">
            <Role>room</Role>
          </Resource>
        </Resources>
      </Event>
      <Event Reference="c1t5">
        <Duration>2</Duration>
        <Time Reference="t0"/>
        <Resources>
          <Resource Reference="Room1">
            <Role>room</Role>
          </Resource>
        </Resources>
      </Event>
      <Event Reference="c2t0">
        <Duration>2</Duration>
        <Time Reference="t10"/>
        <Resources>
          <Resource Reference="Room0">
            <Role>room</Role>
          </Resource>
        </Resources>
      </Event>
      <Event Reference="c2t1">
        <Duration>2</Duration>
        <Time Reference="t8"/>
        <Resources>
          <Resource Reference="Room2">
            <Role>room</Role>
          </Resource>
        </Resources>
      </Event>
      <Event Reference="c2t2">
        <Duration>2</Duration>
        <Time Reference="t6"/>
        <Resources>
          <Resource Reference="Room0">
            <Role>room</Role>
          </Resource>
        </Resources>
      </Event>
      <Event Reference="c2t3">
        <Duration>2</Duration>
        <Time Reference="t4"/>
        <Resources>
          <Resource Reference="Room0">
            <Role>room</Role>
          </Resource>
        </Resources>
      </Event>
      <Event Reference="c2t4">
        <Duration>2</Duration>
        <Time Reference="t0"/>
        <Resources>
          <Resource Reference="Room0">
            <Role>room</Role>
          </Resource>
        </Resources>
      </Event>
      <Event Reference="c2t5">
        <Duration>2</Duration>
        <Time Reference="t2"/>
        <Resources>
          <Resource Reference="Room1">
            <Role>room</Role>
          </Resource>
        </Resources>
      </Event>
    </Events>
  </Solution>
</SolutionGroup>
</SolutionGroups>
</HighSchoolTimetableArchive>

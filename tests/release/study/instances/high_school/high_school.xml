<HighSchoolTimetableArchive><Instances><Instance Id="tiny"><Times><TimeGroups><Day Id="d0"></Day>
<Day Id="d1"></Day>
<Day Id="d2"></Day>
<TimeGroup Id="week"></TimeGroup>
<TimeGroup Id="firsts"></TimeGroup>
</TimeGroups>
<Time Id="t0"><Day Reference="d0"></Day>
<TimeGroups><TimeGroup Reference="week"></TimeGroup>
<TimeGroup Reference="firsts"></TimeGroup>
</TimeGroups>
</Time>
<Time Id="t1"><Day Reference="d0"></Day>
<TimeGroups><TimeGroup Reference="week"></TimeGroup>
</TimeGroups>
</Time>
<Time Id="t2"><Day Reference="d0"></Day>
<TimeGroups><TimeGroup Reference="week"></TimeGroup>
</TimeGroups>
</Time>
<Time Id="t3"><Day Reference="d0"></Day>
<TimeGroups><TimeGroup Reference="week"></TimeGroup>
</TimeGroups>
</Time>
<Time Id="t4"><Day Reference="d1"></Day>
<TimeGroups><TimeGroup Reference="week"></TimeGroup>
<TimeGroup Reference="firsts"></TimeGroup>
</TimeGroups>
</Time>
<Time Id="t5"><Day Reference="d1"></Day>
<TimeGroups><TimeGroup Reference="week"></TimeGroup>
</TimeGroups>
</Time>
<Time Id="t6"><Day Reference="d1"></Day>
<TimeGroups><TimeGroup Reference="week"></TimeGroup>
</TimeGroups>
</Time>
<Time Id="t7"><Day Reference="d1"></Day>
<TimeGroups><TimeGroup Reference="week"></TimeGroup>
</TimeGroups>
</Time>
<Time Id="t8"><Day Reference="d2"></Day>
<TimeGroups><TimeGroup Reference="week"></TimeGroup>
<TimeGroup Reference="firsts"></TimeGroup>
</TimeGroups>
</Time>
<Time Id="t9"><Day Reference="d2"></Day>
<TimeGroups><TimeGroup Reference="week"></TimeGroup>
</TimeGroups>
</Time>
<Time Id="t10"><Day Reference="d2"></Day>
<TimeGroups><TimeGroup Reference="week"></TimeGroup>
</TimeGroups>
</Time>
<Time Id="t11"><Day Reference="d2"></Day>
<TimeGroups><TimeGroup Reference="week"></TimeGroup>
</TimeGroups>
</Time>
</Times>
<Resources><ResourceTypes><ResourceType Id="Teacher"></ResourceType>
<ResourceType Id="Class"></ResourceType>
<ResourceType Id="Room"></ResourceType>
</ResourceTypes>
<ResourceGroups><ResourceGroup Id="Teachers"><ResourceType Reference="Teacher"></ResourceType>
</ResourceGroup>
<ResourceGroup Id="Classes"><ResourceType Reference="Class"></ResourceType>
</ResourceGroup>
<ResourceGroup Id="Rooms"><ResourceType Reference="Room"></ResourceType>
</ResourceGroup>
</ResourceGroups>
<Resource Id="Teacher0"><ResourceType Reference="Teacher"></ResourceType>
<ResourceGroups><ResourceGroup Reference="Teachers"></ResourceGroup>
</ResourceGroups>
</Resource>
<Resource Id="Teacher1"><ResourceType Reference="Teacher"></ResourceType>
<ResourceGroups><ResourceGroup Reference="Teachers"></ResourceGroup>
</ResourceGroups>
</Resource>
<Resource Id="Teacher2"><ResourceType Reference="Teacher"></ResourceType>
<ResourceGroups><ResourceGroup Reference="Teachers"></ResourceGroup>
</ResourceGroups>
</Resource>
<Resource Id="Teacher3"><ResourceType Reference="Teacher"></ResourceType>
<ResourceGroups><ResourceGroup Reference="Teachers"></ResourceGroup>
</ResourceGroups>
</Resource>
<Resource Id="Teacher4"><ResourceType Reference="Teacher"></ResourceType>
<ResourceGroups><ResourceGroup Reference="Teachers"></ResourceGroup>
</ResourceGroups>
</Resource>
<Resource Id="Teacher5"><ResourceType Reference="Teacher"></ResourceType>
<ResourceGroups><ResourceGroup Reference="Teachers"></ResourceGroup>
</ResourceGroups>
</Resource>
<Resource Id="Class0"><ResourceType Reference="Class"></ResourceType>
<ResourceGroups><ResourceGroup Reference="Classes"></ResourceGroup>
</ResourceGroups>
</Resource>
<Resource Id="Class1"><ResourceType Reference="Class"></ResourceType>
<ResourceGroups><ResourceGroup Reference="Classes"></ResourceGroup>
</ResourceGroups>
</Resource>
<Resource Id="Class2"><ResourceType Reference="Class"></ResourceType>
<ResourceGroups><ResourceGroup Reference="Classes"></ResourceGroup>
</ResourceGroups>
</Resource>
<Resource Id="Class3"><ResourceType Reference="Class"></ResourceType>
<ResourceGroups><ResourceGroup Reference="Classes"></ResourceGroup>
</ResourceGroups>
</Resource>
<Resource Id="Class4"><ResourceType Reference="Class"></ResourceType>
<ResourceGroups><ResourceGroup Reference="Classes"></ResourceGroup>
</ResourceGroups>
</Resource>
<Resource Id="Class5"><ResourceType Reference="Class"></ResourceType>
<ResourceGroups><ResourceGroup Reference="Classes"></ResourceGroup>
</ResourceGroups>
</Resource>
<Resource Id="Room0"><ResourceType Reference="Room"></ResourceType>
<ResourceGroups><ResourceGroup Reference="Rooms"></ResourceGroup>
</ResourceGroups>
</Resource>
<Resource Id="Room1"><ResourceType Reference="Room"></ResourceType>
<ResourceGroups><ResourceGroup Reference="Rooms"></ResourceGroup>
</ResourceGroups>
</Resource>
<Resource Id="Room2"><ResourceType Reference="Room"></ResourceType>
<ResourceGroups><ResourceGroup Reference="Rooms"></ResourceGroup>
</ResourceGroups>
</Resource>
<Resource Id="Room3"><ResourceType Reference="Room"></ResourceType>
<ResourceGroups><ResourceGroup Reference="Rooms"></ResourceGroup>
</ResourceGroups>
</Resource>
<Resource Id="Room4"><ResourceType Reference="Room"></ResourceType>
<ResourceGroups><ResourceGroup Reference="Rooms"></ResourceGroup>
</ResourceGroups>
</Resource>
<Resource Id="Room5"><ResourceType Reference="Room"></ResourceType>
<ResourceGroups><ResourceGroup Reference="Rooms"></ResourceGroup>
</ResourceGroups>
</Resource>
</Resources>
<Events><EventGroups><EventGroup Id="all"></EventGroup>
</EventGroups>
<Event Id="c0t0"><Name>c0t0</Name>
<Duration>2</Duration>
<Resources><Resource Reference="Class0"></Resource>
<Resource Reference="Teacher0"></Resource>
<Resource><Role>room</Role>
<ResourceType Reference="Room"></ResourceType>
</Resource>
</Resources>
<EventGroups><EventGroup Reference="all"></EventGroup>
</EventGroups>
</Event>
<Event Id="c0t1"><Name>c0t1</Name>
<Duration>2</Duration>
<Resources><Resource Reference="Class0"></Resource>
<Resource Reference="Teacher1"></Resource>
<Resource><Role>room</Role>
<ResourceType Reference="Room"></ResourceType>
</Resource>
</Resources>
<EventGroups><EventGroup Reference="all"></EventGroup>
</EventGroups>
</Event>
<Event Id="c0t2"><Name>c0t2</Name>
<Duration>2</Duration>
<Resources><Resource Reference="Class0"></Resource>
<Resource Reference="Teacher2"></Resource>
<Resource><Role>room</Role>
<ResourceType Reference="Room"></ResourceType>
</Resource>
</Resources>
<EventGroups><EventGroup Reference="all"></EventGroup>
</EventGroups>
</Event>
<Event Id="c0t3"><Name>c0t3</Name>
<Duration>2</Duration>
<Resources><Resource Reference="Class0"></Resource>
<Resource Reference="Teacher3"></Resource>
<Resource><Role>room</Role>
<ResourceType Reference="Room"></ResourceType>
</Resource>
</Resources>
<EventGroups><EventGroup Reference="all"></EventGroup>
</EventGroups>
</Event>
<Event Id="c0t4"><Name>c0t4</Name>
<Duration>2</Duration>
<Resources><Resource Reference="Class0"></Resource>
<Resource Reference="Teacher4"></Resource>
<Resource><Role>room</Role>
<ResourceType Reference="Room"></ResourceType>
</Resource>
</Resources>
<EventGroups><EventGroup Reference="all"></EventGroup>
</EventGroups>
</Event>
<Event Id="c0t5"><Name>c0t5</Name>
<Duration>2</Duration>
<Resources><Resource Reference="Class0"></Resource>
<Resource Reference="Teacher5"></Resource>
<Resource><Role>room</Role>
<ResourceType Reference="Room"></ResourceType>
</Resource>
</Resources>
<EventGroups><EventGroup Reference="all"></EventGroup>
</EventGroups>
</Event>
<Event Id="c1t0"><Name>c1t0</Name>
<Duration>2</Duration>
<Resources><Resource Reference="Class1"></Resource>
<Resource Reference="Teacher0"></Resource>
<Resource><Role>room</Role>
<ResourceType Reference="Room"></ResourceType>
</Resource>
</Resources>
<EventGroups><EventGroup Reference="all"></EventGroup>
</EventGroups>
</Event>
<Event Id="c1t1"><Name>c1t1</Name>
<Duration>2</Duration>
<Resources><Resource Reference="Class1"></Resource>
<Resource Reference="Teacher1"></Resource>
<Resource><Role>room</Role>
<ResourceType Reference="Room"></ResourceType>
</Resource>
</Resources>
<EventGroups><EventGroup Reference="all"></EventGroup>
</EventGroups>
</Event>
<Event Id="c1t2"><Name>c1t2</Name>
<Duration>2</Duration>
<Resources><Resource Reference="Class1"></Resource>
<Resource Reference="Teacher2"></Resource>
<Resource><Role>room</Role>
<ResourceType Reference="Room"></ResourceType>
</Resource>
</Resources>
<EventGroups><EventGroup Reference="all"></EventGroup>
</EventGroups>
</Event>
<Event Id="c1t3"><Name>c1t3</Name>
<Duration>2</Duration>
<Resources><Resource Reference="Class1"></Resource>
<Resource Reference="Teacher3"></Resource>
<Resource><Role>room</Role>
<ResourceType Reference="Room"></ResourceType>
</Resource>
</Resources>
<EventGroups><EventGroup Reference="all"></EventGroup>
</EventGroups>
</Event>
<Event Id="c1t4"><Name>c1t4</Name>
<Duration>2</Duration>
<Resources><Resource Reference="Class1"></Resource>
<Resource Reference="Teacher4"></Resource>
<Resource><Role>room</Role>
<ResourceType Reference="Room"></ResourceType>
</Resource>
</Resources>
<EventGroups><EventGroup Reference="all"></EventGroup>
</EventGroups>
</Event>
<Event Id="c1t5"><Name>c1t5</Name>
<Duration>2</Duration>
<Resources><Resource Reference="Class1"></Resource>
<Resource Reference="Teacher5"></Resource>
<Resource><Role>room</Role>
<ResourceType Reference="Room"></ResourceType>
</Resource>
</Resources>
<EventGroups><EventGroup Reference="all"></EventGroup>
</EventGroups>
</Event>
<Event Id="c2t0"><Name>c2t0</Name>
<Duration>2</Duration>
<Resources><Resource Reference="Class2"></Resource>
<Resource Reference="Teacher0"></Resource>
<Resource><Role>room</Role>
<ResourceType Reference="Room"></ResourceType>
</Resource>
</Resources>
<EventGroups><EventGroup Reference="all"></EventGroup>
</EventGroups>
</Event>
<Event Id="c2t1"><Name>c2t1</Name>
<Duration>2</Duration>
<Resources><Resource Reference="Class2"></Resource>
<Resource Reference="Teacher1"></Resource>
<Resource><Role>room</Role>
<ResourceType Reference="Room"></ResourceType>
</Resource>
</Resources>
<EventGroups><EventGroup Reference="all"></EventGroup>
</EventGroups>
</Event>
<Event Id="c2t2"><Name>c2t2</Name>
<Duration>2</Duration>
<Resources><Resource Reference="Class2"></Resource>
<Resource Reference="Teacher2"></Resource>
<Resource><Role>room</Role>
<ResourceType Reference="Room"></ResourceType>
</Resource>
</Resources>
<EventGroups><EventGroup Reference="all"></EventGroup>
</EventGroups>
</Event>
<Event Id="c2t3"><Name>c2t3</Name>
<Duration>2</Duration>
<Resources><Resource Reference="Class2"></Resource>
<Resource Reference="Teacher3"></Resource>
<Resource><Role>room</Role>
<ResourceType Reference="Room"></ResourceType>
</Resource>
</Resources>
<EventGroups><EventGroup Reference="all"></EventGroup>
</EventGroups>
</Event>
<Event Id="c2t4"><Name>c2t4</Name>
<Duration>2</Duration>
<Resources><Resource Reference="Class2"></Resource>
<Resource Reference="Teacher4"></Resource>
<Resource><Role>room</Role>
<ResourceType Reference="Room"></ResourceType>
</Resource>
</Resources>
<EventGroups><EventGroup Reference="all"></EventGroup>
</EventGroups>
</Event>
<Event Id="c2t5"><Name>c2t5</Name>
<Duration>2</Duration>
<Resources><Resource Reference="Class2"></Resource>
<Resource Reference="Teacher5"></Resource>
<Resource><Role>room</Role>
<ResourceType Reference="Room"></ResourceType>
</Resource>
</Resources>
<EventGroups><EventGroup Reference="all"></EventGroup>
</EventGroups>
</Event>
</Events>
<Constraints><AssignTimeConstraint Id="AssignTime"><Required>true</Required>
<Weight>1</Weight>
<CostFunction>Linear</CostFunction>
<AppliesTo><EventGroups><EventGroup Reference="all"></EventGroup>
</EventGroups>
</AppliesTo>
</AssignTimeConstraint>
<AssignResourceConstraint Id="AssignResource"><Required>true</Required>
<Weight>1</Weight>
<CostFunction>Linear</CostFunction>
<AppliesTo><EventGroups><EventGroup Reference="all"></EventGroup>
</EventGroups>
</AppliesTo>
<Role>room</Role>
</AssignResourceConstraint>
<PreferResourcesConstraint Id="PreferResources"><Required>true</Required>
<Weight>1</Weight>
<CostFunction>Linear</CostFunction>
<AppliesTo><EventGroups><EventGroup Reference="all"></EventGroup>
</EventGroups>
</AppliesTo>
<Resources><Resource Reference="Room0"></Resource>
<Resource Reference="Room1"></Resource>
<Resource Reference="Room2"></Resource>
</Resources>
<Role>room</Role>
</PreferResourcesConstraint>
<AvoidClashesConstraint Id="AvoidClashes"><Required>true</Required>
<Weight>1</Weight>
<CostFunction>Linear</CostFunction>
<AppliesTo><ResourceGroups><ResourceGroup Reference="Teachers"></ResourceGroup>
<ResourceGroup Reference="Classes"></ResourceGroup>
<ResourceGroup Reference="Rooms"></ResourceGroup>
</ResourceGroups>
</AppliesTo>
</AvoidClashesConstraint>
<DistributeSplitEventsConstraint Id="DistributeSplitEvents"><Required>false</Required>
<Weight>1</Weight>
<CostFunction>Linear</CostFunction>
<AppliesTo><EventGroups><EventGroup Reference="all"></EventGroup>
</EventGroups>
</AppliesTo>
<Duration>2</Duration>
<Minimum>1</Minimum>
<Maximum>1</Maximum>
</DistributeSplitEventsConstraint>
<LimitIdleTimesConstraint Id="LimitIdleTimes"><Required>false</Required>
<Weight>3</Weight>
<CostFunction>Linear</CostFunction>
<AppliesTo><ResourceGroups><ResourceGroup Reference="Teachers"></ResourceGroup>
</ResourceGroups>
</AppliesTo>
<TimeGroups><TimeGroup Reference="d0"></TimeGroup>
<TimeGroup Reference="d1"></TimeGroup>
<TimeGroup Reference="d2"></TimeGroup>
</TimeGroups>
<Minimum>0</Minimum>
<Maximum>0</Maximum>
</LimitIdleTimesConstraint>
<ClusterBusyTimesConstraint Id="ClusterBusyTimes"><Required>false</Required>
<Weight>9</Weight>
<CostFunction>Linear</CostFunction>
<AppliesTo><ResourceGroups><ResourceGroup Reference="Teachers"></ResourceGroup>
</ResourceGroups>
</AppliesTo>
<TimeGroups><TimeGroup Reference="d0"></TimeGroup>
<TimeGroup Reference="d1"></TimeGroup>
<TimeGroup Reference="d2"></TimeGroup>
</TimeGroups>
<Minimum>0</Minimum>
<Maximum>2</Maximum>
</ClusterBusyTimesConstraint>
</Constraints>
</Instance>
</Instances>
<SolutionGroups></SolutionGroups>
</HighSchoolTimetableArchive>
